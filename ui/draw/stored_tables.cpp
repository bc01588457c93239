#include "draw/stored_tables.hpp"

#include "base/text.hpp"

#include <map>

namespace bp::draw {
namespace {

using Role = TableCell::Role;
using RowKey = std::pair<std::string_view, std::string_view>;

/// As that of a stored trace.
constexpr std::uint32_t amber = 0xE08A28;

/// Gives each cell, and the key of its row if it is the row's first figure.
template <typename Visit> void walk(std::span<const TableCell> cells, const Visit& visit) {
    RowKey key;
    bool has_had_figure = true;
    for (const TableCell& cell : cells) {
        if (cell.role == Role::title) {
            key.first = cell.text.view();
        } else if (cell.role == Role::name) {
            key.second = cell.text.view();
            has_had_figure = false;
        }
        const bool is_first = cell.role == Role::figure && !std::exchange(has_had_figure, true);
        visit(cell, is_first ? &key : nullptr);
    }
}

std::optional<double> number_in(std::string_view figure) {
    constexpr std::string_view minus = "−";
    figure = base::trimmed(figure);
    return base::parse_number(figure.starts_with(minus)
                                  ? "-" + std::string(figure.substr(minus.size()))
                                  : std::string(figure));
}

std::string change_between(std::string_view stored, std::string_view live) {
    const std::optional<double> from = number_in(stored);
    const std::optional<double> to = number_in(live);
    if (!from || !to) {
        return "";
    }
    const std::size_t point = live.find('.');
    const auto decimals = point == std::string_view::npos ? 0 : live.size() - point - 1;
    return (*to > *from ? "+" : "") + base::figure_text(*to - *from, static_cast<int>(decimals));
}

} // namespace

std::vector<TableCell> beside_stored(std::span<const TableCell> live,
                                     std::span<const TableCell> stored) {
    std::map<RowKey, std::string_view> earlier;
    walk(stored, [&](const TableCell& cell, const RowKey* key) {
        if (key != nullptr) {
            earlier.emplace(*key, cell.text.view());
        }
    });
    std::vector<TableCell> cells;
    walk(live, [&](const TableCell& cell, const RowKey* key) {
        cells.push_back(cell);
        if (key != nullptr && key->second.empty()) {
            cells.push_back({Role::figure, amber, " stored"});
            cells.push_back({Role::figure, cell.colour, " change"});
        } else if (key != nullptr) {
            const std::string change = change_between(earlier[*key], cell.text.view());
            cells.push_back({Role::figure, amber, earlier[*key]});
            cells.push_back({Role::figure, 0, std::string_view(change)});
        }
    });
    return cells;
}

} // namespace bp::draw
