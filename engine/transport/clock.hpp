// When packets arrive, by the stream's own clocks. Times are in ticks of a PCR, and a position
// counts packets.
#pragma once

#include "transport/packet.hpp"

#include <map>
#include <vector>

namespace bp::transport {

inline constexpr std::int64_t millisecond = pcr_rate / 1000;
/// The longest legal step from one PCR to the next.
inline constexpr std::int64_t longest_pcr_step = 100 * millisecond;

/// The shorter way round, across the end of the count.
std::int64_t pcr_step(std::int64_t from, std::int64_t to);

/// How fast packets have lately come.
class Pace {
public:
    void add(std::int64_t packets, std::int64_t ticks);

    [[nodiscard]] bool is_known() const { return !steps_.empty(); }
    [[nodiscard]] bool is_steady() const { return steady_ticks_.has_value(); }
    [[nodiscard]] std::int64_t time_for(std::int64_t packets) const;
    /// Whether a long step of the clock is time that has passed, rather than a jump.
    [[nodiscard]] bool explains(std::int64_t packets, std::int64_t ticks) const;

private:
    struct Step {
        double packets = 0;
        double ticks = 0;
    };

    std::vector<Step> steps_;
    /// Of a packet.
    std::optional<double> steady_ticks_;
};

/// How well the times within a stretch of packets are known.
enum class Certainty {
    /// In proportion to position (ITU-T H.222.0, 2.4.2.2).
    exact,
    /// The PCRs are too far apart for that.
    ends_only,
    /// Decoding times, which are up to a second later than arrival.
    by_stamps,
    /// Not even its length is.
    guessed
};

/// The end of a stretch. The first starts at position 0 and time 0.
struct Fix {
    std::int64_t position = 0;
    std::int64_t time = 0;
    Certainty certainty = Certainty::guessed;
};

/// One time that never jumps. It follows the PCRs of one PID; when those stop, another's; and
/// failing all, decoding times.
class Clock {
public:
    /// Only packets that are sound.
    void take(const Packet& packet, std::int64_t position) {
        if (packet.starts_unit() || packet.has_discontinuity() || packet.pcr()) {
            read(packet, position);
        }
    }
    /// Carries the time on to the end, if there is any.
    void finish(std::int64_t end);

    /// Those since it was last asked. They come some time after their packets.
    std::vector<Fix> take_fixes();
    /// Up to the last fix.
    [[nodiscard]] std::int64_t time() const { return last_.time; }
    [[nodiscard]] bool has_followed_pcr() const { return has_followed_pcr_; }

private:
    struct Stamp {
        std::int64_t position = 0;
        std::int64_t ticks = 0;
        bool follows_break = false;
    };
    /// The PCRs or the decoding times of one PID.
    struct Witness {
        bool is_pcr = false;
        bool has_break = false;
        bool is_teletext = false;
        std::optional<Stamp> last;
        /// Its stamps since the last fix, and the time that they span.
        std::vector<Stamp> backlog;
        std::int64_t waited = 0;

        [[nodiscard]] std::int64_t usual_step() const;
        void forget() {
            backlog.clear();
            waited = 0;
        }
    };

    void read(const Packet& packet, std::int64_t position);
    void hear(Witness& witness, Stamp stamp);
    void forget_past(Witness& witness) const;
    [[nodiscard]] bool should_lead(const Witness& witness) const;
    Witness* best_witness();
    void hand_over(Witness& witness);
    void follow(const Stamp& from, const Stamp& to);
    void bridge(std::int64_t position);
    void add_fix(std::int64_t position, std::int64_t ticks, Certainty certainty);

    std::map<int, Witness> pcrs_;
    std::map<int, Witness> stamps_;
    Witness* leader_ = nullptr;
    Pace pace_;
    Fix last_;
    std::vector<Fix> fixes_;
    bool has_followed_pcr_ = false;
};

} // namespace bp::transport
