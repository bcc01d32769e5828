#include <CLI/CLI.hpp>
#include <cstdio>
#include <new>

#include "cli/commands.hpp"
#include "shoal/shoal.hpp"
#include "verify/verify.hpp"

namespace {

constexpr int output_failure = 1;
constexpr int bad_input = 2;
constexpr int numerical_failure = 3;

int dispatch(int argc, char** argv) {
  CLI::App app("Shoal simulates floods, dam breaks and tsunamis on raster terrain.", "shoal");
  app.set_version_flag("--version", std::string("shoal ") + shoal::version());
  app.require_subcommand(0, 1);

  shoal::RunOptions options;
  std::string case_file;
  std::string folder;
  std::string name;
  std::vector<std::string> names;
  bool quiet = false;
  bool full = false;
  CLI::App* run = app.add_subcommand("run", "Run a case and write its results");
  CLI::App* check = app.add_subcommand("check", "Read a case and describe it, without running it");
  CLI::App* verify = app.add_subcommand("verify", "Run the built-in cases against their known answers");
  for (CLI::App* command : {run, check}) {
    command->add_option("case", case_file, "The case file")->required()->type_name("CASE.toml");
  }
  for (CLI::App* command : {run, check, verify}) {
    command->add_option("--set", options.overrides, "Override a key of the case, such as time.end=60")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
  }
  run->add_option("--out", folder, "The folder for the results (default: CASE_results)")->type_name("DIR");
  run->add_option("--threads", options.threads, "Threads to use (default: all cores)")
      ->check(CLI::Range(1, 4096));
  run->add_flag("--overwrite", options.overwrite, "Replace earlier results in the folder");
  run->add_flag("--quiet", quiet, "Print only warnings and errors");
  verify->add_option("names", names, "The cases to run (default: all)")->type_name("NAME");
  verify->add_flag("--full", full, "Run the finest grids too");
  CLI::App* example = app.add_subcommand("example", "List the built-in cases, or write one out to edit");
  example->add_option("name", name, "The case to write")->type_name("NAME");
  example->add_option("folder", folder, "Where to write it (default: here)")->type_name("DIR");

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : bad_input;
  }
  options.case_file = case_file;
  options.folder = folder;
  if (run->parsed()) return shoal::run_command(options, quiet);
  if (check->parsed()) return shoal::check_command(case_file, options.overrides);
  if (verify->parsed()) return shoal::verify(names, full, options.overrides) ? 0 : numerical_failure;
  if (example->parsed()) return shoal::example_command(name, folder);
  std::fputs(app.help().c_str(), stderr);
  return bad_input;
}

int report(const char* message, int code) {
  std::fflush(stdout);
  std::fprintf(stderr, "shoal: error: %s\n", message);
  return code;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return dispatch(argc, argv);
  } catch (const shoal::InputError& error) {
    return report(error.what(), bad_input);
  } catch (const shoal::NumericalError& error) {
    return report(error.what(), numerical_failure);
  } catch (const std::bad_alloc&) {
    return report("out of memory; give a larger grid.cell_size or a smaller area", output_failure);
  } catch (const std::exception& error) {
    return report(error.what(), output_failure);
  }
}
