// Holds the numbers in a lesson's texts to what its chain does.
//
//     TEST(LessonNumbers, my_lesson) {
//         Examination lesson("my-lesson");
//         Experiment& page = lesson.page(1);
//         page.set("noise", "20");
//         page.states("20", page.measure("wave", "its").number("snr_db"), 0.5);
//     }
//
// When the examination ends, it fails for each number in either language that has been neither set
// nor stated. Digits within names, as in 2T, MPEG-2, BT.709 and R 103, are no numbers.
#pragma once

#include "support/chain.hpp"
#include "support/findings.hpp"

#include <memory>
#include <optional>
#include <set>
#include <source_location>
#include <string>
#include <vector>

namespace bp::test {

/// A page, as its controls stand.
class Experiment {
public:
    struct State;
    explicit Experiment(std::shared_ptr<State> state) : state_(std::move(state)) {}

    /// As the teacher would, so that value counts as checked.
    Experiment& set(const std::string& control, const std::string& value);
    Experiment& reset();

    /// The page's frame.
    [[nodiscard]] std::int64_t frame() const;
    /// What that tile looks at, or with `at` the same variant after that step, or at "source".
    [[nodiscard]] Chain chain(const std::string& tile,
                              const std::optional<std::string>& at = {}) const;
    /// The tile's own scope on that.
    [[nodiscard]] Chain scope(const std::string& tile) const;
    /// `backporch measure` there. `more` may be such as {"--frames", "0:2"}.
    [[nodiscard]] Findings measure(const std::string& tile, const std::string& meter,
                                   const Arguments& more = {}) const;

    /// The page's texts have this number, written here as "-1.5" or "15625". It must be what was
    /// measured, rounded to its digits, or else within the tolerance.
    void states(const std::string& number, double measured, std::optional<double> tolerance = {},
                std::source_location where = std::source_location::current());
    /// The same for such as "16:9", "4:2:2" or a timecode.
    void states(const std::string& words, const std::string& found,
                std::source_location where = std::source_location::current());

private:
    std::shared_ptr<State> state_;
};

class Examination {
public:
    explicit Examination(const std::string& id);
    Examination(const Examination&) = delete;
    Examination& operator=(const Examination&) = delete;
    ~Examination();

    /// From 1.
    Experiment& page(int number) { return pages_.at(number - 1); }

private:
    std::vector<std::shared_ptr<Experiment::State>> states_;
    std::vector<Experiment> pages_;
};

/// With a full stop for the decimals, a plain minus sign, and thousands not set apart.
std::set<std::string> numbers_in(std::string text, bool is_russian);

} // namespace bp::test
