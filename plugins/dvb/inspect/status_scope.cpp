// The `dvb` scope: a measuring receiver's figures for one frame.
#include "base/text.hpp"
#include "dvb/inspect/reception_scope.hpp"
#include "dvb/plugins.hpp"

#include <fmt/core.h>

namespace bp::dvb {
namespace {

void add_figure_row(Tables& tables, std::string_view name, std::string_view figure,
                    const std::string& remark = "", std::uint32_t colour = 0) {
    constexpr std::uint32_t remark_colour = 0x8A8F98;
    tables.add_name(name);
    tables.add_figure(figure, colour);
    tables.cells.push_back({TableCell::Role::text, remark_colour, std::string_view("  " + remark)});
}

void add_signal(const Reception& reception, Tables& tables) {
    tables.add_title("Signal");
    if (reception.symbol_rate > 0) {
        add_figure_row(tables, "Symbol rate",
                       fmt::format("{:.3f} MBd", reception.symbol_rate / 1e6),
                       fmt::format("for {:.3f} Mbit/s",
                                   reception.symbol_rate * reception.system.useful_bits() / 1e6));
    } else {
        add_figure_row(tables, "Symbol rate", "unknown", "the stream has no clock");
    }
    const double margin = reception.ebn0_db - reception.required_ebn0_db;
    add_figure_row(
        tables, "Eb/N0", decibels_text(reception.ebn0_db),
        fmt::format("{} {}",
                    reception.system.has_inner_code() ? "the standard asks for" : "theory needs",
                    decibels_text(reception.required_ebn0_db)),
        margin < 0 ? warning_colour : 0);
    add_figure_row(tables, "C/N",
                   decibels_text(reception.system.carrier_to_noise_db(reception.ebn0_db)),
                   "over the symbol rate");
    if (reception.counts.symbols > 0) {
        add_figure_row(tables, "MER", decibels_text(reception.counts.mer_db()),
                       "of " + count_text(reception.counts.symbols) + " symbols");
    }
    if (reception.phase_noise_deg > 0) {
        add_figure_row(tables, "Phase noise", fmt::format("{:.1f}°", reception.phase_noise_deg),
                       "RMS");
    }
    if (reception.burst_bytes > 0) {
        add_figure_row(tables, "Bursts", fmt::format("{} bytes", reception.burst_bytes),
                       "every " + count_text(reception.burst_period) + " packets");
    }
    if (reception.is_interleaved == 0) {
        add_figure_row(tables, "Interleaver", "off", "which is not DVB", warning_colour);
    }
}

/// No errors in so few bits do not prove a rate of 0, so the least that they could show is given.
void add_rate(Tables& tables, std::string_view name, BitErrors errors, double limit,
              std::uint32_t colour) {
    const std::string bits = count_text(errors.bits) + " bits";
    if (errors.wrong == 0) {
        add_figure_row(tables, name, "< " + rate_text(BitErrors{1, errors.bits}.rate()),
                       "(none in " + bits + ")");
    } else {
        add_figure_row(tables, name, rate_text(errors.rate()),
                       fmt::format("({} in {})", count_text(errors.wrong), bits),
                       errors.rate() > limit ? colour : 0);
    }
}

void add_errors(const Counts& counts, Tables& tables) {
    tables.add_title("Bit error rate");
    if (counts.viterbi.bits > 0) {
        add_rate(tables, "Before Viterbi", counts.channel, 1, 0);
    }
    add_rate(tables, counts.viterbi.bits > 0 ? "After Viterbi" : "Before RS",
             counts.before_reed_solomon(), quasi_error_free, warning_colour);
    add_rate(tables, "After RS", counts.reed_solomon, 0, fault_colour);

    tables.add_title("Reed-Solomon");
    add_figure_row(tables, "Bytes mended", count_text(counts.mended_bytes));
    add_figure_row(tables, "Packets lost", count_text(counts.lost_packets),
                   "of " + count_text(counts.packets), counts.lost_packets > 0 ? fault_colour : 0);
    if (counts.miscorrected_packets > 0) {
        add_figure_row(tables, "Mended wrongly", count_text(counts.miscorrected_packets),
                       "and so not flagged", fault_colour);
    }
}

std::string verdict_on(const Counts& counts) {
    if (counts.packets == 0) {
        return "no packets in this frame";
    }
    if (counts.lost_packets + counts.miscorrected_packets > 0) {
        return "losing packets";
    }
    return counts.before_reed_solomon().rate() > quasi_error_free ? "near the cliff"
                                                                  : "all packets received";
}

class StatusScope final : public ReceptionScope {
public:
    explicit StatusScope(Setup& setup) : ReceptionScope(setup, BP_DATA_TABLE) {}

private:
    [[nodiscard]] Frame show(const Call& call, const Reception& reception) const override {
        Tables tables;
        tables.map.caption =
            std::string_view(name_of(reception.system) + " · " + verdict_on(reception.counts));
        add_signal(reception, tables);
        if (reception.counts.packets > 0) {
            add_errors(reception.counts, tables);
        }
        NewFrame result = call.new_frame({});
        tables.attach_to(result);
        return result;
    }
};

} // namespace

PluginPtr status_scope() {
    return define<StatusScope>(
        {.id = "dvb",
         .kind = BP_KIND_SCOPE,
         .title = "DVB reception",
         .summary = "MER, and the errors before and after each decoder of a DVB receiver."});
}

} // namespace bp::dvb
