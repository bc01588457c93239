// Whole programs, timed against the product's targets.
#pragma once

#include <benchmark/benchmark.h>

#include <string>

namespace bp::test {

/// Labels the benchmark as met or missed. A miss makes the program fail at its end.
void judge(benchmark::State& state, bool is_met, const std::string& target);

/// For a benchmark that takes its own times.
inline void once(benchmark::internal::Benchmark* benchmark) {
    benchmark->Iterations(1)->Unit(benchmark::kSecond)->UseRealTime();
}

} // namespace bp::test
