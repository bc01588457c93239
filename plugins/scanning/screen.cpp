#include "scanning/screen.hpp"

namespace bp::scanning {
namespace {

using lettering::part_of;

/// Columns that are worked on together.
constexpr int band = 32;
constexpr std::uint32_t line_flyback = 0xC8CDD6;
constexpr std::uint32_t field_flyback = 0xFF5A78;

/// R'G'B', and a spare part that lets the compiler take them as one vector.
using Colour = float __attribute__((vector_size(16)));
using BandRow = std::array<Colour, band>;

/// The sums down some columns of a picture, which give the mean between any two heights.
class ColumnSums {
public:
    ColumnSums(const Frame& scene, int left, int columns)
        : rows_(scene.raw_plane(0).shape.height), sums_(rows_ + 1) {
        const std::array planes{scene.plane<std::uint8_t>(0), scene.plane<std::uint8_t>(1),
                                scene.plane<std::uint8_t>(2)};
        for (int y = 0; y < rows_; ++y) {
            for (int x = 0; x < columns; ++x) {
                const auto part = [&](int index) {
                    return static_cast<float>(planes[index].at(left + x, y));
                };
                sums_[y + 1][x] = sums_[y][x] + Colour{part(0), part(1), part(2), 0};
            }
        }
    }

    /// Of the part that lies in the picture. The heights are shares of the picture's.
    [[nodiscard]] Colour mean(int x, float from, float to) const {
        const float top = std::max(from, 0.0F) * static_cast<float>(rows_);
        const float bottom = std::min(to, 1.0F) * static_cast<float>(rows_);
        return (sum_to(x, bottom) - sum_to(x, top)) / (bottom - top);
    }

private:
    [[nodiscard]] Colour sum_to(int x, float height) const {
        const int row = std::min(static_cast<int>(height), rows_ - 1);
        const Colour above = sums_[row][x];
        return above + ((height - static_cast<float>(row)) * (sums_[row + 1][x] - above));
    }

    int rows_;
    std::vector<BandRow> sums_;
};

/// How a field's lines look: so much of the picture, and a glow that shows them on black.
struct Phosphor {
    Colour gain{};
    Colour glow{};
    /// How far the picture is paled, so that its own colours do not hide a tint.
    float paling = 0;
    /// In rows of the screen.
    float thickness = 0;
};

Phosphor phosphor_of(const Screen& screen, int field, bool has_tint) {
    // The gaps close where the screen's rows are too few to show them evenly.
    const float pitch = static_cast<float>(screen.height) / static_cast<float>(screen.beam.lines());
    const float openness = std::clamp((pitch - 4) / 12, 0.0F, 1.0F);
    const float glow = (has_tint ? 0.12F : 0) + (0.12F * openness);
    Phosphor phosphor{.paling = has_tint ? 0.6F : 0, .thickness = pitch * (1 - (0.18F * openness))};
    for (int index = 0; index < 3; ++index) {
        const float tint = has_tint ? part_of(field_colours[field], index) : 255;
        phosphor.glow[index] = glow * tint;
        phosphor.gain[index] = (1 - glow) * (0.2F + (0.8F * tint / 255));
    }
    return phosphor;
}

/// Spreads a piece of a line over the rows that it covers.
void add_light(std::vector<BandRow>& light, int x, float middle, const Colour& seen,
               const Phosphor& phosphor) {
    const float top = std::max(middle - (phosphor.thickness / 2), 0.0F);
    const float bottom =
        std::min(middle + (phosphor.thickness / 2), static_cast<float>(light.size()));
    const float grey = (seen[0] + seen[1] + seen[2]) / 3;
    const Colour colour =
        phosphor.glow + (phosphor.gain * (seen + (phosphor.paling * (grey - seen))));
    for (auto y = static_cast<int>(top); static_cast<float>(y) < bottom; ++y) {
        const auto edge = static_cast<float>(y);
        light[y][x] += (std::min(bottom, edge + 1) - std::max(top, edge)) * colour;
    }
}

void add_field(const Screen& screen, int field, const Frame& scene, bool has_tint, int left,
               std::vector<BandRow>& light) {
    const Beam& beam = screen.beam;
    const double start = beam.start_of(field);
    if (screen.time <= start) {
        return;
    }
    const double end = std::min(screen.time - start, beam.descent());
    const int columns = std::min(band, screen.width - left);
    const ColumnSums sums(scene, left, columns);
    const Phosphor phosphor = phosphor_of(screen, field, has_tint);
    // The camera's spot is as high as the lines of a frame are apart.
    const float reach = 0.5F / static_cast<float>(beam.lines());
    const double first = beam.line_start(start) - start;
    const double column_time = active_line / screen.width;
    const double slope = 1 / beam.descent();
    for (int line = 0; first + line < end; ++line) {
        for (int x = 0; x < columns; ++x) {
            const double time = first + line + (column_time * (left + x + 0.5));
            if (time >= 0 && time <= end) {
                const auto down = static_cast<float>(time * slope);
                add_light(light, x, down * static_cast<float>(screen.height),
                          sums.mean(x, down - reach, down + reach), phosphor);
            }
        }
    }
}

Point on_screen(const Screen& screen, double time) {
    const Point place = screen.beam.place(time);
    return {place.x * screen.width, place.y * screen.height};
}

/// The beam's way between two times, during which it does not turn.
void draw_dashes(const Screen& screen, double from, double to, double width, std::uint32_t colour,
                 double cover) {
    if (to <= from) {
        return;
    }
    constexpr double period = 28;
    const Point start = on_screen(screen, from);
    const Point end = on_screen(screen, to);
    const double length = std::hypot(end.x - start.x, end.y - start.y);
    const auto at = [&](double distance) {
        const double share = std::min(distance / length, 1.0);
        return Point{std::lerp(start.x, end.x, share), std::lerp(start.y, end.y, share)};
    };
    for (int dash = 0; dash * period < length; ++dash) {
        screen.sheet.line(at(dash * period), at((dash + 0.5) * period), width, colour, cover);
    }
}

void draw_spot(const Screen& screen) {
    const Point spot = on_screen(screen, screen.time);
    const double size = std::clamp(0.8 * screen.height / screen.beam.lines(), 22.0, 44.0);
    const auto disc = [&](double width, std::uint32_t colour, double cover) {
        screen.sheet.line(spot, spot, width, colour, cover);
    };
    if (!screen.beam.is_lit(screen.time)) {
        disc(size, 0xFFFFFF, 1);
        disc(size - 10, 0, 1);
        return;
    }
    constexpr int halo_rings = 12;
    for (int ring = 1; ring <= halo_rings; ++ring) {
        disc(size * (1 + (0.012 * ring * ring)), 0xFFF4D0, 0.08);
    }
    disc(size + 5, 0, 0.5);
    disc(size, 0xFFFFFF, 1);
}

} // namespace

void Screen::draw_lines(const Call& call, const std::vector<Frame>& scenes, bool has_tint) const {
    call.parallel_for((width + band - 1) / band, [&](int number) {
        const int left = number * band;
        const int columns = std::min(band, width - left);
        std::vector<BandRow> light(height);
        for (int field = 0; field < beam.fields(); ++field) {
            add_field(*this, field, scenes[field], has_tint, left, light);
        }
        for (int index = 0; index < 3; ++index) {
            const Plane<std::uint8_t> plane = sheet.frame().write<std::uint8_t>(index);
            for (int y = 0; y < height; ++y) {
                std::uint8_t* const row = &plane.at(left, y);
                for (int x = 0; x < columns; ++x) {
                    const float half_up = std::min(light[y][x][index], 255.0F) + 0.5F;
                    row[x] = static_cast<std::uint8_t>(half_up);
                }
            }
        }
    });
}

void Screen::draw_beam() const {
    for (const lettering::Box& edge : {lettering::Box{0, 0, width, 3},
                                       {0, height - 3, width, 3},
                                       {0, 0, 3, height},
                                       {width - 3, 0, 3, height}}) {
        sheet.fill(edge, 0x474D56);
    }
    const double start = beam.start_of(beam.field_at(time));
    const double bottom = start + beam.descent();
    // Where lines lie close, their flybacks would hide them, so only the last is drawn.
    const bool has_room = height / beam.descent() >= 16;
    const double first = beam.line_start(start);
    for (int number = 0; first + number < time; ++number) {
        const double line = first + number;
        const double turn = line + active_line;
        const double end = std::min(line + 1, time);
        if (const bool is_last = turn > time - 1; is_last || has_room) {
            draw_dashes(*this, turn, std::min(end, bottom), is_last ? 5 : 3, line_flyback,
                        is_last ? 1 : 0.55);
        }
        const double pen = has_room ? 6 : 3;
        draw_dashes(*this, std::max(line, bottom), std::min(turn, end), pen, field_flyback, 1);
        draw_dashes(*this, std::max(turn, bottom), end, pen, field_flyback, 1);
    }
    draw_spot(*this);
}

} // namespace bp::scanning
