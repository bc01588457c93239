#include "transport/words.hpp"

#include <fmt/core.h>

namespace bp::transport {
namespace {

using Kind = PidUse::Kind;

Kind kind_of(Content content) {
    switch (content) {
    case Content::video:
        return Kind::video;
    case Content::audio:
        return Kind::audio;
    case Content::data:
        return Kind::data;
    default:
        return Kind::text;
    }
}

} // namespace

PidUses::PidUses(const Multiplex& multiplex) {
    const auto add = [&](int pid, Kind kind, const std::string& title) {
        listed_.try_emplace(pid, PidUse{kind, title});
    };
    for (const Program& program : multiplex.programs) {
        add(program.pmt_pid, Kind::tables, fmt::format("PMT of {}", program.number));
        for (const Component& component : program.components) {
            add(component.pid, kind_of(component.content),
                component.title() + (component.pid == program.pcr_pid ? ", PCR" : ""));
        }
        add(program.pcr_pid, Kind::data, "PCR");
        for (const Access& access : program.access) {
            add(access.pid, Kind::data, fmt::format("ECM of system 0x{:04X}", access.system));
        }
    }
    for (const Access& access : multiplex.access) {
        add(access.pid, Kind::data, fmt::format("EMM of system 0x{:04X}", access.system));
    }
    add(multiplex.network_pid.value_or(null_pid), Kind::tables, "NIT");
    listed_.erase(null_pid);
}

PidUse PidUses::of(int pid) const {
    if (const auto found = listed_.find(pid); found != listed_.end()) {
        return found->second;
    }
    switch (pid) {
    case pat_pid:
        return {Kind::tables, "PAT"};
    case cat_pid:
        return {Kind::tables, "CAT"};
    case nit_pid:
        return {Kind::tables, "NIT"};
    case sdt_pid:
        return {Kind::tables, "SDT, BAT"};
    case eit_pid:
        return {Kind::tables, "EIT"};
    case time_pid:
        return {Kind::tables, "TDT, TOT"};
    case null_pid:
        return {Kind::stuffing, "null packets"};
    default:
        return {Kind::unlisted, "in no table"};
    }
}

std::string bitrate_text(double bits_a_second) {
    return bits_a_second >= 999'950 ? fmt::format("{:.3f} Mbit/s", bits_a_second / 1e6)
                                    : fmt::format("{:.1f} kbit/s", bits_a_second / 1e3);
}

std::string program_text(const Program& program) {
    if (!program.version) {
        return fmt::format("PMT {}, not seen", pid_text(program.pmt_pid));
    }
    return fmt::format("PMT {}, version {}, {}", pid_text(program.pmt_pid), *program.version,
                       program.pcr_pid == null_pid ? "no PCR" : "PCR " + pid_text(program.pcr_pid));
}

std::string service_text(const Service& service) {
    std::string text = service.name.empty() ? "no name" : service.name;
    text += service.provider.empty() ? "" : " (" + service.provider + ")";
    text += service.type.empty() ? "" : ", " + service.type;
    return service.is_scrambled ? text + ", scrambled" : text;
}

std::string showing_text(const Showing& showing) {
    constexpr std::size_t without_seconds = 16;
    const std::string start =
        showing.start ? date_text(*showing.start).substr(0, without_seconds) + " UTC" : "no time";
    return fmt::format("{}, {} min: {}", start, (showing.seconds + 30) / 60, showing.title);
}

} // namespace bp::transport
