// What `qc` and `measure` print, for tests to look at.
#pragma once

#include "support/process.hpp"

#include <nlohmann/json.hpp>

#include <stdexcept>
#include <string>
#include <vector>

namespace bp::test {

struct Findings {
    /// Runs the command with --json.
    explicit Findings(Arguments arguments) {
        arguments.emplace_back("--json");
        outcome = backporch(std::move(arguments));
        if (outcome.out.empty()) {
            throw std::runtime_error(outcome.err);
        }
        json = nlohmann::json::parse(outcome.out);
    }

    [[nodiscard]] double number(const std::string& key) const { return json.at("values").at(key); }
    [[nodiscard]] std::string text(const std::string& key) const {
        return json.at("values").at(key);
    }

    /// Such as "black 5-9", for those whose type starts so.
    [[nodiscard]] std::vector<std::string> events(const std::string& type = "") const {
        std::vector<std::string> all;
        for (const nlohmann::json& event : json.at("events")) {
            if (const std::string own = event["type"]; own.starts_with(type)) {
                all.push_back(own + ' ' + event["first"].dump() + '-' + event["last"].dump());
            }
        }
        return all;
    }

    [[nodiscard]] std::string outcome_of(const std::string& check) const {
        for (const nlohmann::json& each : json.at("checks")) {
            if (each["id"] == check) {
                return each["outcome"];
            }
        }
        return "absent";
    }

    Outcome outcome;
    nlohmann::json json;
};

} // namespace bp::test
