// A list that narrows as one types, for a menu or a dialog.
#pragma once

#include "host/registry.hpp"
#include "session/search.hpp"

#include <optional>

namespace bp::desktop {

struct Offer {
    session::Findable about;
    /// Dim, at the right of its row.
    std::string aside;
    bool is_enabled = true;
    bool is_chosen = false;
};

Offer offer_of(const host::Plugin& plugin);
/// Those that users are to see, by their titles.
std::vector<host::PluginRef> listed_plugins(const host::Registry& registry, std::string_view kind);

struct PickerShape {
    const char* hint = "Search";
    int columns = 1;
    float column_width = 0;
    /// More than these scroll. Left out, all are in sight.
    std::optional<int> rows;
};

/// The place of the one picked with the pointer or with Enter, which also closes the popup.
std::optional<std::size_t> pick_from(const std::vector<Offer>& offers, const PickerShape& shape);

} // namespace bp::desktop
