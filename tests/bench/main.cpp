#include "targets.hpp"

#include <iostream>

namespace {
int missed = 0;
}

void bp::test::judge(benchmark::State& state, bool is_met, const std::string& target) {
    state.SetLabel((is_met ? "met: " : "MISSED: ") + target);
    missed += is_met ? 0 : 1;
}

int main(int count, char** arguments) {
    benchmark::Initialize(&count, arguments);
    benchmark::RunSpecifiedBenchmarks();
    if (missed > 0) {
        std::cerr << missed << " target(s) missed\n";
    }
    return missed > 0 ? 1 : 0;
}
