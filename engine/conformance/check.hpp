// Tries the plugins of a shared object on all that they claim to take.
#pragma once

#include "conformance/cases.hpp"

namespace bp::conformance {

const char* name_of(Topic topic);

struct Tally {
    int passed = 0;
    /// Of those, how many the host had to convert first.
    int adapted = 0;
    int refused = 0;
    /// Each starts with its case.
    std::vector<std::string> faults;
};

struct Verdict {
    std::string kind;
    std::string id;
    /// Only those that apply.
    std::map<Topic, Tally> topics;
    /// What belongs to no topic, or why nothing could be tried.
    std::vector<std::string> faults;

    [[nodiscard]] bool has_passed() const;
};

struct Request {
    std::filesystem::path file;
    /// Values for the plugins of those IDs, such as the parameters that they require.
    std::vector<Spec> specs;
    /// For the readers, and for plugins that take no signal that the check can make.
    std::vector<std::string> inputs;
    host::Loading loading;
    std::stop_token stop;
    /// Called for each plugin as soon as it has been tried.
    std::function<void(const Verdict&)> tell;
};

/// Returns why the file, or some of its plugins, could not be loaded. Throws a Failure if it is no
/// shared object at all.
std::vector<std::string> check(const Request& request);

} // namespace bp::conformance
