// A plugin's C table, made from its card. Whoever owns it fills in the functions.
#pragma once

#include "host/contained/messages.hpp"

#include <list>

namespace bp::host {

class CardTable {
public:
    explicit CardTable(wire::Card described);
    CardTable(const CardTable&) = delete;
    CardTable& operator=(const CardTable&) = delete;

    const wire::Card card;
    bp_plugin table{};

    /// The answer to bp_plugin::extension, given a table with all its functions.
    template <const bp_sequential& Whole>
    [[nodiscard]] const void* extension(const char* id) const {
        static constexpr bp_sequential alone{Whole.size, Whole.restart_point, Whole.reset, nullptr,
                                             Whole.can_leap};
        if (!card.is_sequential || std::string_view(id) != BP_EXTENSION_SEQUENTIAL) {
            return nullptr;
        }
        return card.forks ? &Whole : &alone;
    }

private:
    std::list<std::string> choices_;
    std::list<bp_parameter> parameters_;
    std::vector<const bp_parameter*> parameter_list_;
};

} // namespace bp::host
