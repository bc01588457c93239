// Material for the benchmarks of whole programs.
#pragma once

#include "support/process.hpp"

namespace bp::test {

inline Outcome checked(const Outcome& outcome) {
    if (outcome.status != 0) {
        throw std::runtime_error(outcome.err);
    }
    return outcome;
}

/// Two seconds of the demo with grain, so that codecs and scopes have work to do.
inline std::string grainy(const std::string& path, const std::string& filters,
                          const Arguments& options) {
    checked(backporch({"render", "--from", "demo:frames=50", "-o", path + ".mov"}));
    Arguments arguments{"-i", path + ".mov", "-vf", filters + "noise=alls=8:allf=t,setfield=tff"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    arguments.push_back(path);
    ffmpeg(arguments);
    return path;
}

} // namespace bp::test
