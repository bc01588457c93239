// One build of a shared object from outside the installation, and how to run it.
#pragma once

#include "host/descriptor.hpp"
#include "host/io_threads.hpp"
#include "host/places.hpp"

#include <memory>

namespace bp::host {

inline std::filesystem::path runner_of(const Loading& loading) {
    return loading.own_folder.parent_path() / "backporch-runner";
}

struct Code {
    /// `state` is the identity that the file must still have. Throws a Failure.
    Code(std::string file, std::string state, Loading how, std::shared_ptr<Log> lines,
         std::weak_ptr<IoThreads> threads);

    std::string path;
    std::string build;
    Loading loading;
    std::shared_ptr<Log> log;
    /// They wait for its processes to end.
    std::weak_ptr<IoThreads> closers;
    /// In memory, so that the file may be built again while it runs.
    Descriptor copy;

    /// A path to its bytes that other processes can use too.
    [[nodiscard]] std::string readable_path() const;
    [[nodiscard]] bool is_still_in_its_file() const { return file_identity(path) == build; }
    [[nodiscard]] std::string name() const { return std::filesystem::path(path).filename(); }
};

} // namespace bp::host
