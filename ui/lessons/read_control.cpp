#include "lessons/reading.hpp"

#include "base/settings_file.hpp"
#include "base/text.hpp"
#include "signal/curve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bp::lessons {
namespace {

using host::ParameterInfo;

constexpr double most_positions = 1e6;
constexpr std::size_t most_choices = 40;

std::vector<std::string> words_of(std::string text) {
    std::ranges::replace(text, '\t', ' ');
    std::vector<std::string> words = base::split(text, ' ');
    std::erase(words, "");
    return words;
}

/// A round step that gives a hundred positions or more.
double usual_step(double from, double to, const ParameterInfo& parameter) {
    const double step = std::pow(10, std::floor(std::log10((to - from) / 100)));
    return parameter.type == Type::integer ? std::max(step, 1.0) : step;
}

Control::Range range_in(const std::string& text, const ParameterInfo& parameter) {
    const std::vector<std::string> words = words_of(base::plain_value(text));
    const bool has_step = words.size() == 5 && words[3] == "by";
    if ((words.size() != 3 && !has_step) || words[1] != "to") {
        throw Failure::refused("a range is written as in '1 to 13.5 by 0.1'");
    }
    const double from = base::number_in(words[0], "");
    const double to = base::number_in(words[2], "");
    if (from >= to) {
        throw Failure::refused("a range must rise");
    }
    const double step = has_step ? base::number_in(words[4], "") : usual_step(from, to, parameter);
    if (step < 1e-6 || (to - from) / step > most_positions) {
        throw Failure::refused("a range has up to a million steps, of a millionth or more");
    }
    return {from, to, step};
}

class ControlReader {
public:
    ControlReader(const Surroundings& around, const Section& section, Scene& scene)
        : around_(around), section_(section), scene_(scene) {}

    Control read() {
        const Setting& sets = section_.require("sets");
        at_line(sets.line, [&] { read_targets(sets.value); });
        control_.name = section_.name;
        control_.label = section_.text("label");
        if (control_.label.is_empty()) {
            control_.label.en = first().label.empty() ? control_.name : first().label;
        }
        control_.unit =
            section_.find("unit") != nullptr ? section_.text("unit") : Text{first().unit, ""};
        read_positions(sets.line);
        if (const Setting* names = section_.find("names")) {
            at_line(names->line, [&] { read_names(); });
        }
        at_line(section_.line, [&] { start(); });
        return control_;
    }

private:
    [[nodiscard]] const ParameterInfo& first() const { return parameters_.front(); }

    void read_targets(const std::string& text) {
        for (const std::string& each : base::split(text, ',')) {
            const Target& target = control_.targets.emplace_back(Target::parse(each));
            parameters_.push_back(scene_.parameter_of(around_.registry, target));
        }
        if (parameters_.empty()) {
            throw Failure::refused("it names nothing to set");
        }
    }

    void read_positions(int line) {
        const Setting* range = section_.find("range");
        const Setting* choices = section_.find("choices");
        if (range != nullptr && choices != nullptr) {
            throw Failure::refused(
                fmt::format("line {}: a control has a range or choices, not both", choices->line));
        }
        if (range != nullptr) {
            at_line(range->line, [&] { take_range(range_in(range->value, first())); });
        } else if (choices != nullptr) {
            at_line(choices->line, [&] { take_choices(base::split(choices->value, '|')); });
        } else {
            at_line(line, [&] { take_what_is_declared(); });
        }
    }

    void take_what_is_declared() {
        const ParameterInfo& declared = first();
        if (declared.type == Type::on_off) {
            take_choices({"off", "on"});
            control_.choices[0].name = {"Off", "Выкл."};
            control_.choices[1].name = {"On", "Вкл."};
        } else if (!declared.choices.empty()) {
            take_choices(declared.choices);
        } else if (declared.has_range()) {
            take_range({declared.minimum, declared.maximum,
                        usual_step(declared.minimum, declared.maximum, declared)});
        } else {
            throw Failure::refused("the control needs a range or choices");
        }
    }

    void take_range(const Control::Range& range) {
        control_.range = range;
        Scene trial = scene_;
        for (const int position : {0, 1, control_.positions() - 1}) {
            control_.move(trial, position);
            for (const ParameterInfo& parameter : parameters_) {
                host::checked_value(parameter, trial.value_of(control_.targets.front()));
            }
        }
    }

    void take_choices(const std::vector<std::string>& choices) {
        if (choices.size() < 2 || choices.size() > most_choices) {
            throw Failure::refused(
                fmt::format("a control has from 2 to {} choices, parted by '|'", most_choices));
        }
        for (const std::string& text : choices) {
            const std::string name(base::trimmed(text));
            std::vector<std::string> values =
                parameters_.size() == 1 ? std::vector{name} : words_of(name);
            if (values.size() == 1) {
                values.resize(parameters_.size(), name);
            }
            if (values.size() != parameters_.size()) {
                throw Failure::refused(fmt::format("'{}' is not a value for each of {} targets",
                                                   name, parameters_.size()));
            }
            for (std::size_t index = 0; index < values.size(); ++index) {
                values[index] = around_.checked(parameters_[index], values[index]);
            }
            control_.choices.push_back({values, {name, ""}});
        }
    }

    void read_names() {
        const Text names = section_.text("names");
        for (Control::Choice& choice : control_.choices) {
            choice.name = {};
        }
        for (std::string Text::* language : {&Text::en, &Text::ru}) {
            const std::vector<std::string> each = base::split(names.*language, '|');
            if (each.size() != control_.choices.size() && (!each.empty() || names.is_empty())) {
                throw Failure::refused(fmt::format("there are {} names for {} choices", each.size(),
                                                   control_.choices.size()));
            }
            for (std::size_t index = 0; index < each.size(); ++index) {
                control_.choices[index].name.*language = base::trimmed(each[index]);
            }
        }
    }

    /// Otherwise it would show one thing while the chain did another.
    void start() {
        const Target& target = control_.targets.front();
        std::string value = scene_.value_of(target);
        const bool may_be_left_out = std::ranges::any_of(
            control_.choices, [](const auto& choice) { return choice.values[0] == no_value; });
        if (value == no_value && !may_be_left_out) {
            if (first().fallback.empty()) {
                throw Failure::refused(target.to_string() + " has no value to start from");
            }
            value = around_.checked(first(), first().fallback);
        }
        if (control_.range) {
            start_slider(*control_.range, value);
        } else {
            start_buttons(value);
        }
    }

    void start_slider(const Control::Range& range, const std::string& value) {
        const double number = Curve::parse(value).at(0);
        if (value.find('@') != std::string::npos) {
            throw Failure::refused(control_.targets.front().to_string() +
                                   " has keyframes, which a slider cannot show");
        }
        if (number < range.from || number > range.to) {
            throw Failure::refused(fmt::format("{} starts at {}, outside the range",
                                               control_.targets.front().to_string(), value));
        }
        for (const Target& target : control_.targets) {
            scene_.assign(target, value);
        }
    }

    void start_buttons(const std::string& value) {
        if (control_.position_in(scene_)) {
            return;
        }
        for (int position = 0; position < control_.positions(); ++position) {
            if (control_.choices[position].values.front() == value) {
                control_.move(scene_, position);
                return;
            }
        }
        throw Failure::refused(fmt::format("{} starts at {}, which is not among the choices",
                                           control_.targets.front().to_string(), value));
    }

    const Surroundings& around_;
    const Section& section_;
    Scene& scene_;
    Control control_;
    std::vector<ParameterInfo> parameters_;
};

} // namespace

Control read_control(const Surroundings& around, const Section& section, Scene& scene) {
    return ControlReader(around, section, scene).read();
}

} // namespace bp::lessons
