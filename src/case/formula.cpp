#include "case/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <memory>
#include <numbers>

#include "io/common/text.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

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

struct Formula::Parser {
  mu::Parser formula;
  double x = 0, y = 0, t = 0;
};

Formula::Formula(std::string text, const std::vector<std::string>& variables)
    : parser_(std::make_shared<Parser>()) {
  const auto refuse = [&](const std::string& reason) {
    throw InputError(fmt::format("cannot read the formula \"{}\": {}", excerpt(text), reason));
  };
  if (text.size() > longest)
    refuse(fmt::format("it is over the limit of {} characters; use a raster or a table", longest));
  std::replace(text.begin(), text.end(), '\n', ' ');
  // muparser would take "x = 1" for an assignment, and "1,5" for two results of which it returns the last.
  for (std::size_t k = text.find('='); k != std::string::npos; k = text.find('=', k + 1)) {
    if (text[k + 1] != '=' &&
        (k == 0 || std::string_view("<>=!").find(text[k - 1]) == std::string_view::npos)) {
      refuse("write == to compare");
    }
  }
  mu::Parser& formula = parser_->formula;
  try {
    formula.DefineConst("pi", std::numbers::pi);
    for (const std::string& name : variables)
      formula.DefineVar(name, name == "x" ? &parser_->x : name == "y" ? &parser_->y : &parser_->t);
    formula.SetExpr(text);
    formula.Eval();
  } catch (const mu::ParserError& error) {
    refuse(fmt::format("{} It may use {} and pi", excerpt(error.GetMsg()), fmt::join(variables, ", ")));
  }
  if (formula.GetNumResults() != 1) refuse("write decimal points, not commas");
  for (const auto& variable : formula.GetUsedVar()) used_.push_back(variable.first);
}

bool Formula::uses(const std::string& variable) const {
  return std::ranges::find(used_, variable) != used_.end();
}

double Formula::at(double time) const {
  parser_->t = time;
  return parser_->formula.Eval();
}

std::vector<double> Formula::at_centres(const Grid& grid, const Window& window) const {
  std::vector<double> values;
  for (int row = window.row; row < window.row + window.rows; ++row) {
    for (int column = window.column; column < window.column + window.columns; ++column) {
      parser_->x = grid.x(column);
      parser_->y = grid.y(row);
      values.push_back(at(0));
    }
  }
  return values;
}

std::vector<double> Formula::cell_means(const Grid& grid, const Window& window, double time) const {
  const std::vector<Node> along_x = gauss_rule(uses("x"));
  const std::vector<Node> along_y = gauss_rule(uses("y"));
  std::vector<double> means;
  for (int row = window.row; row < window.row + window.rows; ++row) {
    for (int column = window.column; column < window.column + window.columns; ++column) {
      const auto value = [&](const Node& p, const Node& q) {
        parser_->x = grid.x(column) + p.offset * grid.cell_width;
        parser_->y = grid.y(row) + q.offset * grid.cell_height;
        return at(time);
      };
      const double first = value(along_x[0], along_y[0]);
      double excess = 0;
      for (const Node& q : along_y) {
        for (const Node& p : along_x) excess += p.weight * q.weight * (value(p, q) - first);
      }
      means.push_back(first + excess);
    }
  }
  return means;
}

}  // namespace shoal
