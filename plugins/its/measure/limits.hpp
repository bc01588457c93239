// What the results are held to and compared with.
#pragma once

#include "its/measure/results.hpp"

#include <backporch/plugin.hpp>

namespace bp::its {

/// An open end is infinite.
struct Bounds {
    double low = -HUGE_VAL;
    double high = HUGE_VAL;

    [[nodiscard]] bool excludes(double value) const { return value < low || value > high; }
    /// "±3", "≤ 5", "95 to 105"; empty if both ends are open.
    [[nodiscard]] std::string to_string() const;
};

enum class Standing { fine, caution, alarm };

struct Limit {
    Bounds caution;
    Bounds alarm;

    /// What was not measured is fine.
    [[nodiscard]] Standing standing_of(double value) const;
};

class Limits {
public:
    Limits() = default;
    /// Throws a Refusal that names the file and the line.
    explicit Limits(const Setup& setup);
    /// Its choices are the files that there are when the plugin is loaded.
    static Parameter parameter();

    [[nodiscard]] const std::string& title() const { return title_; }
    [[nodiscard]] Limit operator[](const std::string& key) const;

    /// On top of what it holds. Throws a Failure.
    void read(const std::string& path);

private:
    std::string title_;
    std::map<std::string, Limit> limits_;
};

inline constexpr Parameter reference_parameter{
    .id = "reference",
    .type = Type::file,
    .label = "Reference",
    .help = "Earlier results to compare with: what measure --json printed, or a .json report."};

/// Figures that were measured earlier.
class Reference {
public:
    /// Empty without the parameter. Throws a Refusal that names the file.
    explicit Reference(const Setup& setup);

    explicit operator bool() const { return !figures_.empty(); }
    /// NaN if it has none.
    [[nodiscard]] double operator[](const std::string& key) const;

private:
    std::map<std::string, double> figures_;
};

} // namespace bp::its
