// Undo and redo. A step takes memory in proportion to what it changed.
#pragma once

#include "project/project.hpp"

#include <memory>

namespace bp::project {

using ProjectRef = std::shared_ptr<const Project>;

class History {
public:
    void record(const Project& before, const Project& after, std::string name);

    /// Empty if there is nothing to undo or redo.
    [[nodiscard]] std::string undo_name() const { return past_.empty() ? "" : past_.back().name; }
    [[nodiscard]] std::string redo_name() const {
        return future_.empty() ? "" : future_.back().name;
    }
    /// Only if there is such a step.
    Project undo(const Project& now) { return travel(now, past_, future_); }
    Project redo(const Project& now) { return travel(now, future_, past_); }

private:
    /// How many items at each end of a list are those of the neighbouring state, and by how many
    /// frames the last ones differ.
    struct Shared {
        std::size_t front = 0;
        std::size_t back = 0;
        std::int64_t delay = 0;
    };
    /// A state, less what it shares with its neighbour.
    struct Step {
        std::string name;
        Project rest;
        Shared bin;
        Shared markers;
        std::vector<Shared> tracks;
    };

    /// Copies to `own` only what the neighbour does not have.
    template <typename Item>
    static Shared strip(const std::vector<Item>& items, const std::vector<Item>& neighbour,
                        std::vector<Item>& own);
    template <typename Item>
    static void restore(std::vector<Item>& items, Shared shared,
                        const std::vector<Item>& neighbour);
    static Step step_to(const Project& state, const Project& neighbour, std::string name);
    static Project travel(const Project& now, std::vector<Step>& from, std::vector<Step>& to);

    std::vector<Step> past_;
    std::vector<Step> future_;
};

} // namespace bp::project
