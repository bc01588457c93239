// The folder that a farm shares with its jobs: their order, and each piece with its job's log.
#pragma once

#include "host/descriptor.hpp"

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace bp::farm {

struct Piece {
    /// Of letters, digits and dashes. It differs wherever the piece's content could.
    std::string name;
    /// What it is of, for people: "frames 0-49 (...)", or the name of a file.
    std::string subject;
    bool is_done = false;
};

/// All that a job needs to know beside the name of its piece.
struct Order {
    std::filesystem::path current_folder;
    /// Those of the farm's own call.
    std::vector<std::string> arguments;
    /// By the pieces' names.
    std::map<std::string, std::string> subjects;
};

/// Its functions throw a Failure.
class WorkFolder {
public:
    explicit WorkFolder(std::filesystem::path path) : path_(std::move(path)) {}

    /// A hidden one that is named after the output: in `parent`, or else beside the output.
    static WorkFolder for_output(const std::filesystem::path& output,
                                 const std::filesystem::path& parent);

    /// Absolute.
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::filesystem::path piece(const std::string& name) const;
    /// Of the piece's job: all that it printed, and its exit status.
    [[nodiscard]] std::filesystem::path log(const std::string& name) const;
    [[nodiscard]] std::filesystem::path status(const std::string& name) const;

    void write_order(const Order& order) const;
    [[nodiscard]] Order read_order() const;

    /// Removes the files of all but the pieces that are done. Returns how many pieces went that
    /// are not in the list at all.
    [[nodiscard]] int keep_only_done(const std::vector<Piece>& pieces) const;
    [[nodiscard]] int pieces_held() const;

private:
    std::filesystem::path path_;
};

/// Makes a work folder, and keeps other farms out of it. At the end the folder goes, unless it has
/// pieces that another run could use.
class Tenancy {
public:
    /// Throws a Failure.
    explicit Tenancy(WorkFolder work);
    Tenancy(const Tenancy&) = delete;
    Tenancy& operator=(const Tenancy&) = delete;
    ~Tenancy();

    const WorkFolder folder;

    /// A process that inherits it keeps other farms out too.
    [[nodiscard]] int lock() const { return lock_.number(); }
    /// The pieces have served.
    void finish() { is_finished_ = true; }

private:
    host::Descriptor lock_;
    bool is_finished_ = false;
};

/// The end of a small file; empty if there is none.
std::string tail_of(const std::filesystem::path& file);

} // namespace bp::farm
