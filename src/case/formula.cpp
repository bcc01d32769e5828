#include "case/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <array>
#include <memory>
#include <numbers>

#include "shoal/error.hpp"

namespace shoal {
namespace {

class Formula {
 public:
  Formula(std::string text, const std::vector<std::string>& variables) {
    const auto refuse = [&](const std::string& reason) {
      throw InputError(fmt::format("cannot read the formula \"{}\": {}", text, reason));
    };
    std::replace(text.begin(), text.end(), '\n', ' ');
    // muparser would take "x = 1" for an assignment, and "1,5" for two results of which it returns the last.
    for (std::size_t k = text.find('='); k != std::string::npos; k = text.find('=', k + 1)) {
      if (text[k + 1] != '=' &&
          (k == 0 || std::string_view("<>=!").find(text[k - 1]) == std::string_view::npos)) {
        refuse("write == to compare");
      }
    }
    try {
      parser_.DefineConst("pi", std::numbers::pi);
      for (std::size_t k = 0; k < variables.size(); ++k) parser_.DefineVar(variables[k], &values_[k]);
      parser_.SetExpr(text);
      parser_.Eval();
    } catch (const mu::ParserError& error) {
      refuse(fmt::format("{} It may use {} and pi", error.GetMsg(), fmt::join(variables, ", ")));
    }
    if (parser_.GetNumResults() != 1) refuse("write decimal points, not commas");
  }
  Formula(const Formula&) = delete;
  Formula& operator=(const Formula&) = delete;
  ~Formula() = default;

  [[nodiscard]] bool uses(const std::string& variable) const {
    return parser_.GetUsedVar().contains(variable);
  }

  double operator()(double first, double second = 0) {
    values_ = {first, second};
    return parser_.Eval();
  }

 private:
  mu::Parser parser_;
  std::array<double, 2> values_{};
};

struct Node {
  double offset, weight;
};

/// An even rule, so that a jump through the centre of a cell is halved exactly.
std::vector<Node> gauss_rule(bool needed) {
  if (!needed) return {{0, 1}};
  return {{-0.4305681557970263, 0.17392742256872692},
          {-0.16999052179242816, 0.32607257743127305},
          {0.16999052179242816, 0.32607257743127305},
          {0.4305681557970263, 0.17392742256872692}};
}

}  // namespace

std::vector<double> cell_means(const std::string& formula, const Grid& grid) {
  Formula f(formula, {"x", "y"});
  const std::vector<Node> along_x = gauss_rule(f.uses("x"));
  const std::vector<Node> along_y = gauss_rule(f.uses("y"));
  std::vector<double> means(grid.cells());
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      const auto at = [&](const Node& p, const Node& q) {
        return f(grid.x(column) + p.offset * grid.cell_width, grid.y(row) + q.offset * grid.cell_height);
      };
      const double first = at(along_x[0], along_y[0]);
      double excess = 0;
      for (const Node& q : along_y) {
        for (const Node& p : along_x) excess += p.weight * q.weight * (at(p, q) - first);
      }
      means[grid.index(column, row)] = first + excess;
    }
  }
  return means;
}

std::function<double(double)> function_of_time(const std::string& formula) {
  return
      [f = std::make_shared<Formula>(formula, std::vector<std::string>{"t"})](double t) { return (*f)(t); };
}

}  // namespace shoal
