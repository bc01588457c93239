// SECAM's frequency modulation (ITU-R BT.1700, part C), and getting the frequency back.
#pragma once

#include "analogue/sync.hpp"

namespace bp::analogue::secam {

/// Dr or Db. The carrier is at rest_mhz + deviation_mhz x D.
struct Component {
    const char* name;
    double rest_mhz;
    double deviation_mhz;
    /// D for a Cr or Cb of 1.
    double scale;
    /// Of Cb and Cr, as a picture's planes.
    int plane;
    /// The ramp that identifies it in the field blanking.
    double bottle_level;
    double bottle_us;
};

inline constexpr Component red{"Dr", 4.40625, 0.280, -1.902 * 1.402, 2, 1.25, 15};
inline constexpr Component blue{"Db", 4.25, 0.230, 1.505 * 1.772, 1, -1.52, 18};

inline constexpr double lowest_mhz = 3.9;
inline constexpr double highest_mhz = 4.75625;
inline constexpr double bell_mhz = secam_bell_mhz;
/// Peak to peak, at the bottom of the bell.
inline constexpr double carrier_millivolts = 161;
inline constexpr double carrier_start_us = 5.6;
/// Where the carrier is at rest on the back porch.
inline constexpr Interval rest_time{6.4, 9.9};
inline constexpr std::array bottle_lines{Lines{7, 15}, Lines{320, 328}};

inline bool has_bottle(const System& system, int line) {
    return system.extra == Extra::bottles &&
           bottle_lines.at(scanning_625.field_of(line)).contains(line);
}

/// The high-frequency pre-emphasis.
std::complex<double> bell(double mhz);

/// The low-frequency pre-emphasis and its inverse, of a row that starts from 0.
void emphasise(std::span<float> row, double samples_per_us);
void de_emphasise(std::span<float> row, double samples_per_us);

/// The same for a row that has been through the encoder's limiter at those two levels. A step in
/// colour that the limiter has cut short is told by how long it stays there, and is made whole.
void de_emphasise_limited(std::span<float> row, double samples_per_us, float lowest, float highest);

/// Which line carries what.
class Sequence {
public:
    /// Of a frame that counts from colour field 1.
    explicit Sequence(std::int64_t frame)
        : places_{static_cast<int>(frame % 2), static_cast<int>(frame % 2)} {}
    /// By the frequencies at rest. Nothing if they do not alternate as SECAM's do.
    static std::optional<Sequence> find(const Run& chroma, const Sync& sync);

    [[nodiscard]] int place() const { return places_[0]; }
    [[nodiscard]] const Component& operator[](int line) const {
        return (line + places_.at(scanning_625.field_of(line))) % 2 == 1 ? red : blue;
    }

private:
    /// For each field.
    std::array<int, 2> places_;
};

/// For one thread.
class Discriminator {
public:
    explicit Discriminator(double samples_per_us);

    /// The carrier's distance from rest in MHz, for each sample of a line from `first` on.
    std::span<float> deviation(const Run& chroma, std::int64_t first, const Component& component);

private:
    void undo_the_bell();

    double per_us_;
    Row signal_;
    Row sines_;
    Row cosines_;
    Row real_;
    Row imaginary_;
    Oscillator oscillator_;
    Fir low_pass_;
};

} // namespace bp::analogue::secam
