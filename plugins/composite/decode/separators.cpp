#include "composite/decode/separators.hpp"

#include "composite/tiles/kernels.hpp"
#include "signal/filter.hpp"

#include <numbers>

namespace bp::composite {
namespace {

Fir chroma_band(const System& system) {
    if (system.colour == Colour::secam) {
        return band_pass(4.33, 0.6, 1.7, system.samples_per_us());
    }
    return band_pass(system.subcarrier_mhz(), 0.4, 1.7, system.samples_per_us());
}

class BandSeparator final : public Separator {
public:
    explicit BandSeparator(const System& system) : band_(chroma_band(system)) {}

    void find_chroma(int /*line*/, const Row& composite, Row& chroma) override {
        band_.run(composite.data(), chroma.inner());
    }

private:
    Fir band_;
};

/// Here an *index* counts lines from half a tile above the first.
class TileSeparator final : public Separator {
public:
    TileSeparator(const tiles::Model& model, const System& system, const Run& run,
                  const Subcarrier& subcarrier, Lines lines)
        : model_(model), system_(system), run_(run), subcarrier_(subcarrier), lines_(lines) {
        const LineClock clock = system.clock(lines.first);
        const Interval picture = system.scanning->picture;
        first_column_ = clock.column_after(picture.from - 0.5) - tiles::hop;
        const int covered = clock.column_after(picture.to + 0.5) - first_column_;
        tiles_ = signal::round_up((covered + tiles::hop - 1) / tiles::hop, tiles::tile_block);
        samples_.resize(static_cast<std::size_t>(tiles_ + 1) * tiles::hop);
    }

    void find_chroma(int line, const Row& /*composite*/, Row& chroma) override {
        const int index = line - lines_.first + half;
        while (next_top_ <= index) {
            separate_next_row();
        }
        kernels_.synthesise(model_, sums_[index % tiles::height], turn_of(line), tiles_, dealt_);
        const int whole = std::min(tiles_, (chroma.size() - first_column_) / tiles::hop);
        for (int tile = 1; tile < whole; ++tile) {
            float* out = &chroma[first_column_ + (tile * tiles::hop)];
#pragma GCC unroll 16
            for (int x = 0; x < tiles::hop; ++x) {
                out[x] = dealt_[x][tile];
            }
        }
    }

private:
    static constexpr int half = tiles::height / 2;

    /// Makes U real and V imaginary.
    [[nodiscard]] std::complex<float> turn_of(int line) const {
        const double phase = subcarrier_.phase_at(line, system_.clock(line).time(first_column_));
        return std::complex<float>(std::polar(1.0, (std::numbers::pi / 2) - phase));
    }

    /// Beyond the ends, lines come round again in fours, which keeps the subcarrier's phase.
    [[nodiscard]] int line_at(int index) const {
        int line = lines_.first + index - half;
        while (!lines_.contains(line)) {
            line += line < lines_.first ? 4 : -4;
        }
        return line;
    }

    void analyse(int index) {
        const int line = line_at(index);
        run_.read(system_.first_sample(line) + first_column_, samples_);
        for (int tile = 0; tile <= tiles_; ++tile) {
#pragma GCC unroll 16
            for (int x = 0; x < tiles::hop; ++x) {
                dealt_[x][tile] = samples_[(tile * tiles::hop) + x];
            }
        }
        kernels_.analyse(model_, dealt_, turn_of(line), tiles_, spectra_[index % tiles::height]);
        sums_[index % tiles::height] = {};
    }

    void separate_next_row() {
        tiles::Column<const tiles::Spectra> in{};
        tiles::Column<tiles::Spectra> out{};
        for (int y = 0; y < tiles::height; ++y) {
            if (next_top_ == 0 || y >= half) {
                analyse(next_top_ + y);
            }
            in[y] = &spectra_[(next_top_ + y) % tiles::height];
            out[y] = &sums_[(next_top_ + y) % tiles::height];
        }
        kernels_.separate(model_, in, tiles_, out);
        next_top_ += half;
    }

    tiles::Dealt dealt_{};
    std::array<tiles::Spectra, tiles::height> spectra_{};
    std::array<tiles::Spectra, tiles::height> sums_{};
    const tiles::Model& model_;
    const System& system_;
    Run run_;
    const Subcarrier& subcarrier_;
    Lines lines_;
    tiles::Kernels kernels_ = tiles::kernels();
    int first_column_ = 0;
    int tiles_ = 0;
    int next_top_ = 0;
    std::vector<float> samples_;
};

/// The two estimates of chroma disagree by the sum of their errors. Movement says how much of that
/// is the comb's, and each is trusted by the other's share.
class FrameSeparator final : public Separator {
public:
    FrameSeparator(const System& system, const Neighbours& neighbours, SeparatorPtr moving)
        : system_(system), neighbours_(neighbours), moving_(std::move(moving)),
          one_(system.row_samples()), other_(one_), combed_(one_), movement_(one_), dispute_(one_),
          below_chroma_([](double mhz) { return roll_off(mhz, 0.3, 2.0); }, system.samples_per_us(),
                        0.6),
          surroundings_([](double mhz) { return roll_off(mhz, 0, 1.6); }, system.samples_per_us(),
                        0.6) {}

    void find_chroma(int line, const Row& composite, Row& chroma) override {
        moving_->find_chroma(line, composite, chroma);
        const int count = combed_.size();
        read(neighbours_.inverted, line);
        for (int x = 0; x < count; ++x) {
            combed_[x] = (composite[x] / 2) - ((one_[x] + other_[x]) / 4);
        }
        measure_movement(line);
        for (int x = 0; x < count; ++x) {
            const float gap = combed_[x] - chroma[x];
            dispute_[x] = (dispute_[x] * memory) + (gap * gap) + least_power;
        }
        surroundings_.run(movement_.data(), one_.inner());
        surroundings_.run(dispute_.data(), other_.inner());
        for (int x = 0; x < count; ++x) {
            const float share = std::abs(one_[x]) / (std::abs(other_[x]) + least_power);
            chroma[x] += std::max(1 - share, 0.0F) * (combed_[x] - chroma[x]);
        }
    }

private:
    /// Of the lines above.
    static constexpr float memory = 0.6F;
    static constexpr float least_power = 1e-4F;

    void read(const std::array<Run, 2>& runs, int line) {
        runs[0].read(system_.first_sample(line), one_.inner());
        runs[1].read(system_.first_sample(line), other_.inner());
    }

    /// What the comb finds below the chroma band is movement too, such as a flash of one frame.
    void measure_movement(int line) {
        read(neighbours_.alike, line);
        std::ranges::transform(one_.inner(), other_.inner(), one_.data(), std::minus());
        below_chroma_.run(combed_.data(), other_.inner());
        for (int x = 0; x < movement_.size(); ++x) {
            const float power = (0.5F * one_[x] * one_[x]) + (8 * other_[x] * other_[x]);
            movement_[x] = (movement_[x] * memory) + power + (least_power / 100);
        }
    }

    const System& system_;
    Neighbours neighbours_;
    SeparatorPtr moving_;
    Row one_;
    Row other_;
    Row combed_;
    Row movement_;
    Row dispute_;
    Fir below_chroma_;
    Fir surroundings_;
};

} // namespace

SeparatorPtr band_separator(const System& system) {
    return std::make_unique<BandSeparator>(system);
}

SeparatorPtr tile_separator(const tiles::Model& model, const System& system, const Run& run,
                            const Subcarrier& subcarrier, Lines lines) {
    return std::make_unique<TileSeparator>(model, system, run, subcarrier, lines);
}

bool are_inverse(const Run& one, const Run& other, const System& system) {
    constexpr double slack_radians = 0.1;
    return std::ranges::all_of(std::array{0, 1}, [&](int field) {
        const Lines lines = colour_lines(*system.scanning, field);
        Phasor product;
        double power = 0;
        for (int line = lines.first; line <= lines.last; line += 7) {
            const auto burst_of = [&](const Run& run) {
                return run.phasor(system.start_of(line), burst_time, system.subcarrier_mhz());
            };
            const Phasor own = burst_of(one);
            product -= own * std::conj(burst_of(other));
            power += std::norm(own);
        }
        return std::abs(product) > 0.8 * power && std::abs(std::arg(product)) < slack_radians;
    });
}

SeparatorPtr frame_separator(const System& system, const Neighbours& neighbours,
                             SeparatorPtr moving) {
    return std::make_unique<FrameSeparator>(system, neighbours, std::move(moving));
}

} // namespace bp::composite
