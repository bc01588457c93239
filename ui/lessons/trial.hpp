// Runs a lesson without a window, to find what a class would meet.
#pragma once

#include "graph/engine.hpp"
#include "lessons/lesson.hpp"

namespace bp::lessons {

/// Paints every page as it starts, and with each control at its ends or at each of its choices.
/// Each fault names the file and a line.
std::vector<std::string> faults_of(graph::Engine& engine, const Lesson& lesson,
                                   const std::stop_token& stop);

} // namespace bp::lessons
