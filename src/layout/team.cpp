#include "layout/team.hpp"

#include <omp.h>

#include <cstdint>
#include <new>
#include <string>

#include "shoal/error.hpp"

namespace shoal {
namespace {

enum class Trouble : std::uint8_t { none, input, output, numerical, memory };

struct Details {
  int column = 0, row = 0;
  double time = 0;
};

}  // namespace

Team& Team::alone() {
  static Team team;
  return team;
}

int Team::cores() const { return omp_get_max_threads(); }

double Team::greatest(double own) {
  std::vector<double> all(size());
  all[rank()] = own;
  merge(std::span(all));
  return *std::max_element(all.begin(), all.end());
}

std::vector<std::byte> Team::to_leader(std::vector<std::byte> bytes, int sender) {
  if (sender == 0) return bytes;
  std::size_t length = rank() == sender ? bytes.size() : 0;
  merge(std::span(&length, 1));
  std::vector<Letter> outgoing;
  std::vector<Letter> incoming;
  if (rank() == sender) outgoing.push_back({0, std::move(bytes)});
  if (leads()) incoming.push_back({sender, std::vector<std::byte>(length)});
  post(outgoing, incoming);
  wait();
  return leads() ? std::move(incoming[0].bytes) : std::vector<std::byte>();
}

void Team::together(const std::function<void()>& work) {
  if (size() == 1) return work();
  std::vector<Trouble> troubles(size());
  std::string message;
  Details details;
  const auto note = [&](Trouble trouble, const std::exception& error) {
    troubles[rank()] = trouble;
    message = error.what();
  };
  try {
    work();
  } catch (const InputError& error) {
    note(Trouble::input, error);
  } catch (const NumericalError& error) {
    note(Trouble::numerical, error);
    details = {error.column(), error.row(), error.time()};
  } catch (const std::bad_alloc& error) {
    note(Trouble::memory, error);
  } catch (const std::exception& error) {
    note(Trouble::output, error);
  }
  merge(std::span(troubles));
  const auto first = std::ranges::find_if(troubles, [](Trouble trouble) { return trouble != Trouble::none; });
  if (first == troubles.end()) return;

  if (first - troubles.begin() != rank()) {
    message.clear();
    details = {};
  }
  const std::vector<char> text = join(std::vector<char>(message.begin(), message.end()));
  message.assign(text.begin(), text.end());
  merge(std::span(&details, 1));
  failed_together_ = true;
  if (*first == Trouble::input) throw InputError(message);
  if (*first == Trouble::numerical) throw NumericalError(message, details.column, details.row, details.time);
  if (*first == Trouble::memory) throw std::bad_alloc();
  throw OutputError(message);
}

void Team::by_leader(const std::function<void()>& work) {
  together([&] {
    if (leads()) work();
  });
}

}  // namespace shoal
