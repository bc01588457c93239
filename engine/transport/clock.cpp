#include "transport/clock.hpp"

#include "signal/median.hpp"
#include "transport/pes.hpp"
#include "transport/teletext.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bp::transport {
namespace {

constexpr std::int64_t longest_believed = 10 * pcr_rate;
constexpr double steady_tolerance = 0.02;

} // namespace

std::int64_t pcr_step(std::int64_t from, std::int64_t to) {
    const std::int64_t forward = (((to - from) % pcr_modulus) + pcr_modulus) % pcr_modulus;
    return forward > pcr_modulus / 2 ? forward - pcr_modulus : forward;
}

void Pace::add(std::int64_t packets, std::int64_t ticks) {
    constexpr std::size_t most_steps = 16;
    constexpr std::size_t fewest_steady = 4;
    if (steps_.size() == most_steps) {
        steps_.erase(steps_.begin());
    }
    steps_.push_back({static_cast<double>(packets), static_cast<double>(ticks)});

    std::vector<double> ratios(steps_.size());
    std::ranges::transform(steps_, ratios.begin(),
                           [](Step step) { return step.ticks / step.packets; });
    const double usual = signal::median_of(std::move(ratios));
    const auto strays = std::ranges::count_if(steps_, [&](Step step) {
        return std::abs(step.ticks - (usual * step.packets)) > steady_tolerance * step.ticks;
    });
    const bool is_steady = steps_.size() >= fewest_steady && strays <= std::ssize(steps_) / 8;
    steady_ticks_ = is_steady ? std::optional(usual) : std::nullopt;
}

std::int64_t Pace::time_for(std::int64_t packets) const {
    Step sum;
    for (const Step& step : steps_) {
        sum = {sum.packets + step.packets, sum.ticks + step.ticks};
    }
    const double each = steady_ticks_.value_or(sum.ticks / std::max(sum.packets, 1.0));
    return std::llround(std::min(each, 1.0 * pcr_rate) * static_cast<double>(packets));
}

bool Pace::explains(std::int64_t packets, std::int64_t ticks) const {
    if (is_steady()) {
        return ticks <= time_for(packets) * 11 / 10;
    }
    const auto is_alike = [&](Step step) { return static_cast<double>(ticks) <= 1.5 * step.ticks; };
    return ticks <= longest_believed &&
           (!is_known() || ticks <= 2 * time_for(packets) || std::ranges::any_of(steps_, is_alike));
}

std::int64_t Clock::Witness::usual_step() const {
    if (is_pcr) {
        return longest_pcr_step;
    }
    return is_teletext ? longest_teletext_pause * pcr_rate : pcr_rate;
}

void Clock::read(const Packet& packet, std::int64_t position) {
    const int pid = packet.pid();
    if (pid == null_pid) {
        return;
    }
    if (packet.has_discontinuity()) {
        pcrs_[pid].has_break = true;
        stamps_[pid].has_break = true;
    }
    if (const auto pcr = packet.pcr()) {
        Witness& witness = pcrs_[pid];
        witness.is_pcr = true;
        hear(witness, {position, *pcr});
    }
    const auto header = PesHeader::of(packet);
    if (const auto time = header ? header->decoding_time() : std::nullopt) {
        Witness& witness = stamps_[pid];
        witness.is_teletext = witness.is_teletext || starts_teletext(packet);
        hear(witness, {position, *time * (pcr_rate / stamp_rate)});
    }
}

void Clock::hear(Witness& witness, Stamp stamp) {
    stamp.follows_break = std::exchange(witness.has_break, false);
    const std::optional<Stamp> before = std::exchange(witness.last, stamp);
    if (&witness == leader_) {
        follow(*before, stamp);
        return;
    }
    constexpr std::size_t longest_backlog = 4096;
    if (witness.backlog.size() == longest_backlog) {
        witness.forget();
    }
    forget_past(witness);
    const std::int64_t step =
        before && !stamp.follows_break ? pcr_step(before->ticks, stamp.ticks) : 0;
    const bool runs =
        step > 0 && step <= (witness.is_pcr ? longest_believed : witness.usual_step());
    witness.waited += runs && !witness.backlog.empty() ? step : 0;
    witness.backlog.push_back(stamp);
    if (runs && witness.is_pcr && leader_ != nullptr && !leader_->is_pcr) {
        hand_over(witness);
    } else if (should_lead(witness)) {
        hand_over(witness.is_pcr ? witness : *best_witness());
    }
}

void Clock::forget_past(Witness& witness) const {
    if (leader_ != nullptr && !witness.backlog.empty() &&
        witness.backlog.front().position <= last_.position) {
        witness.forget();
    }
}

bool Clock::should_lead(const Witness& witness) const {
    if (!witness.is_pcr) {
        return witness.waited >= 3 * pcr_rate;
    }
    // The first leader brings enough steps to tell whether the rate is steady.
    constexpr std::size_t first_stamps = 9;
    return leader_ == nullptr ? witness.waited > 0 && witness.backlog.size() >= first_stamps
                              : witness.waited >= pcr_rate / 2;
}

Clock::Witness* Clock::best_witness() {
    for (auto* witnesses : {&pcrs_, &stamps_}) {
        Witness* best = nullptr;
        for (auto& [pid, witness] : *witnesses) {
            forget_past(witness);
            best = witness.waited > (best == nullptr ? 0 : best->waited) ? &witness : best;
        }
        if (best != nullptr) {
            return best;
        }
    }
    return nullptr;
}

void Clock::hand_over(Witness& witness) {
    const std::vector<Stamp> backlog = std::exchange(witness.backlog, {});
    witness.waited = 0;
    leader_ = &witness;
    has_followed_pcr_ = has_followed_pcr_ || witness.is_pcr;
    // What comes before the first stamp is timed by what comes after it.
    for (const std::int64_t longest : {witness.usual_step(), longest_believed}) {
        const bool needs_pace = !pace_.is_known();
        for (std::size_t index = 1; needs_pace && index < backlog.size(); ++index) {
            const std::int64_t step = pcr_step(backlog[index - 1].ticks, backlog[index].ticks);
            if (step > 0 && step <= longest && !backlog[index].follows_break) {
                pace_.add(backlog[index].position - backlog[index - 1].position, step);
            }
        }
    }
    bridge(backlog.front().position);
    for (std::size_t index = 1; index < backlog.size(); ++index) {
        follow(backlog[index - 1], backlog[index]);
    }
}

void Clock::follow(const Stamp& from, const Stamp& to) {
    const std::int64_t packets = to.position - from.position;
    const std::int64_t step = pcr_step(from.ticks, to.ticks);
    const bool is_usual = step <= leader_->usual_step();
    if (to.follows_break || step < 0 || (step == 0 && leader_->is_pcr) ||
        (!is_usual && !pace_.explains(packets, step))) {
        bridge(to.position);
        return;
    }
    Certainty certainty = is_usual || pace_.is_steady() ? Certainty::exact : Certainty::ends_only;
    if (!leader_->is_pcr) {
        certainty = Certainty::by_stamps;
    } else if (pace_.is_steady() && !pace_.explains(packets, step)) {
        certainty = Certainty::guessed;
    }
    add_fix(to.position, step, certainty);
    if (step > 0) {
        pace_.add(packets, step);
    }
}

void Clock::bridge(std::int64_t position) {
    add_fix(position, pace_.time_for(position - last_.position),
            pace_.is_steady() && leader_->is_pcr ? Certainty::exact : Certainty::guessed);
}

void Clock::add_fix(std::int64_t position, std::int64_t ticks, Certainty certainty) {
    if (position > last_.position) {
        last_ = {position, last_.time + ticks, certainty};
        fixes_.push_back(last_);
    }
}

void Clock::finish(std::int64_t end) {
    Witness* const witness = best_witness();
    if (witness != nullptr && (leader_ == nullptr || witness->waited >= pcr_rate) &&
        !pace_.is_steady()) {
        hand_over(*witness);
    }
    if (leader_ != nullptr) {
        bridge(end);
    }
}

std::vector<Fix> Clock::take_fixes() {
    return std::exchange(fixes_, {});
}

} // namespace bp::transport
