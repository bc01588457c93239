// What the user is working on, with its history.
#pragma once

#include "graph/recipe.hpp"

namespace bp::session {

/// A place in the chain: 0 is the source and n is step n - 1, as with probe points.
using Link = int;

class Document {
public:
    [[nodiscard]] const graph::Recipe& recipe() const { return recipe_; }
    [[nodiscard]] int step_count() const { return static_cast<int>(recipe_.steps.size()); }
    [[nodiscard]] Link selected() const { return std::min(selected_, step_count()); }
    void select(Link link) { selected_ = std::max(link, 0); }

    /// Starts afresh, with no history.
    void reset(graph::Recipe recipe);
    /// The steps stay.
    void set_input(graph::Input input);
    /// It goes after `link`, and is selected.
    void add_step(Link link, graph::Spec spec);
    void remove_step(Link link);
    void move_step(Link from, Link to);
    void toggle_bypass(Link link);
    /// Changes to one link are a single step of the history until end_gesture().
    void tune(Link link, graph::Spec spec);
    void end_gesture() { tuning_.reset(); }

    [[nodiscard]] bool can_undo() const { return !past_.empty(); }
    [[nodiscard]] bool can_redo() const { return !future_.empty(); }
    void undo() { travel(past_, future_); }
    void redo() { travel(future_, past_); }

private:
    [[nodiscard]] bool is_step(Link link) const { return link >= 1 && link <= step_count(); }
    graph::Recipe& change();
    void travel(std::vector<graph::Recipe>& from, std::vector<graph::Recipe>& to);

    graph::Recipe recipe_;
    std::vector<graph::Recipe> past_;
    std::vector<graph::Recipe> future_;
    Link selected_ = 0;
    std::optional<Link> tuning_;
};

/// The `backporch` arguments that give this chain, quoted for a POSIX shell.
std::string arguments_of(const graph::Recipe& recipe);
std::string shell_word(const std::string& text);

} // namespace bp::session
