// Lengthens a chain as a user would, who does whatever each refusal says.
#pragma once

#include "crossing/chains/course.hpp"
#include "crossing/chains/dice.hpp"

namespace bp::test {

/// A refusal that leaves the user stuck is a failure of the running test.
class Grower {
public:
    Grower(graph::Engine& engine, Dice& dice, const graph::Input& input);

    /// Adds the plugin with random values, after any steps that it asks for. If it cannot be added,
    /// the chain stays as it was.
    bool add(const host::Plugin& plugin);

    [[nodiscard]] const Course& course() const { return course_; }
    [[nodiscard]] const Stream& stream() const { return nodes_.points.back()->stream(); }
    [[nodiscard]] int advice_followed() const { return advice_followed_; }

private:
    /// The course with the plugin at its end. Nothing if there is no way.
    std::optional<Course> reach(Course course, const host::Plugin& plugin, Spec spec, int depth);
    /// Whether it could leave out or change a value that the message blames.
    bool mend(Spec& spec, const host::Plugin& plugin, const std::string& message);
    void expect_no_way_out(const Course& course, const host::Plugin& plugin, const Spec& spec,
                           const std::string& message);
    /// Nothing if its nodes can be made.
    std::optional<std::string> refusal_of(const Course& course);

    graph::Engine& engine_;
    Dice& dice_;
    Course course_;
    /// While they are held, a longer chain does not make them again.
    Nodes nodes_;
    int advice_followed_ = 0;
    /// The advice was right, but led to something that the product says it does not do.
    bool has_met_a_limit_ = false;
};

} // namespace bp::test
