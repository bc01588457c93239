#include "scopes/vector_graticule.hpp"

#include "base/text.hpp"
#include "scopes/marks.hpp"
#include "scopes/scope.hpp"
#include "signal/colour.hpp"

#include <complex>
#include <numbers>

namespace bp::scopes {
namespace {

/// Cb + i Cr, in millivolts.
using Vector = std::complex<double>;

constexpr double ring_radius = vector_reach - 4;

Vector at_angle(double length, double degrees) {
    return std::polar(length, degrees * std::numbers::pi / 180);
}

Vector vector_of(Matrix matrix, const signal::Triple& rgb) {
    const signal::Triple coded = signal::encoding(matrix)(rgb);
    return Vector(coded[1], coded[2]) * full_millivolts;
}

PlotMark line(Weight weight, Vector from, Vector to) {
    return {Shape::line, weight, from.real(), from.imag(), to.real(), to.imag()};
}

PlotMark around(Shape shape, Weight weight, Vector centre, double reach) {
    return {shape,
            weight,
            centre.real() - reach,
            centre.imag() - reach,
            centre.real() + reach,
            centre.imag() + reach};
}

void add_dial(std::vector<PlotMark>& marks) {
    marks.push_back(around(Shape::ellipse, Weight::major, 0, ring_radius));
    for (int degrees = 0; degrees < 360; degrees += 10) {
        const Vector rim = at_angle(ring_radius, degrees);
        marks.push_back(line(Weight::major, rim * (degrees % 30 == 0 ? 0.955 : 0.975), rim));
    }
    marks.push_back(line(Weight::minor, {-ring_radius, 0}, {ring_radius, 0}));
    marks.push_back(line(Weight::minor, {0, -ring_radius}, {0, ring_radius}));
}

/// A box of +-2%, inside the corners of one of +-5%.
void add_target(std::vector<PlotMark>& marks, Vector centre) {
    marks.push_back(around(Shape::box, Weight::major, centre, 0.02 * full_millivolts));
    constexpr double outer = 0.05 * full_millivolts;
    for (const Vector side : {Vector(1, 1), Vector(1, -1), Vector(-1, 1), Vector(-1, -1)}) {
        const Vector corner = centre + (side * outer);
        marks.push_back(line(Weight::major, corner, corner - Vector(side.real() * outer / 2, 0)));
        marks.push_back(line(Weight::major, corner, corner - Vector(0, side.imag() * outer / 2)));
    }
}

/// Outside the target if there is room before the ring, and otherwise beside it.
Vector place_for_name(Vector target) {
    constexpr double distance = 92;
    constexpr double room = 45;
    const Vector outwards = target / std::abs(target) * distance;
    if (std::abs(target + outwards) + room < ring_radius) {
        return target + outwards;
    }
    return target + (outwards * at_angle(1, std::abs(target) > 380 ? 115 : 75));
}

/// The +I axis of NTSC, at 123 degrees in U and V, is the customary hue of skin. It is carried
/// over as a colour, so that faces lie on it with any matrix.
Vector skin_direction(Matrix matrix) {
    const Vector uv = at_angle(1, 123);
    const double blue = uv.real() / 0.493;
    const double red = uv.imag() / 0.877;
    const double green = -((0.299 * red) + (0.114 * blue)) / 0.587;
    const Vector direction = vector_of(matrix, {red, green, blue});
    return direction / std::abs(direction);
}

/// The part of a ring within so many degrees and millivolts of a place; or only its corners.
void add_sector(std::vector<PlotMark>& marks, Vector centre, double degrees, double reach,
                bool is_whole) {
    const auto place = [&](double outwards, double round) {
        return centre * at_angle(1 + (outwards * reach / std::abs(centre)), round * degrees);
    };
    const double end = is_whole ? 0 : 0.55;
    const Weight weight = is_whole ? Weight::major : Weight::minor;
    for (const double outwards : {-1, 1}) {
        for (const double round : {-1, 1}) {
            if (std::abs(place(outwards, round)) < ring_radius) {
                marks.push_back(line(weight, place(outwards, round), place(outwards * end, round)));
                marks.push_back(line(weight, place(outwards, round), place(outwards, round * end)));
            }
        }
    }
}

void add_name(std::vector<PlotMark>& marks, Weight weight, Vector place, std::string_view name) {
    marks.push_back(words_at(Shape::label, weight, place.real(), place.imag(), name));
}

void add_i_and_q(std::vector<PlotMark>& marks) {
    for (const auto& [name, degrees] : {std::pair{"I", 123}, std::pair{"Q", 33}}) {
        marks.push_back(line(Weight::minor, at_angle(ring_radius, degrees + 180),
                             at_angle(ring_radius - 60, degrees)));
        add_name(marks, Weight::major, at_angle(ring_radius - 40, degrees), name);
    }
}

/// Shrinks the marks, and adds scales in true millivolts.
void add_scales(std::vector<PlotMark>& marks, double gain) {
    for (PlotMark& mark : marks) {
        for (double* coordinate : {&mark.x0, &mark.y0, &mark.x1, &mark.y1}) {
            *coordinate /= gain;
        }
    }
    for (const double share : {-0.5, -0.25, 0.0, 0.25, 0.5}) {
        const double place = share * full_millivolts / gain;
        const Weight weight = std::abs(share) == 0.25 ? Weight::minor : Weight::major;
        const std::string text = number_text(std::round(place * 10) / 10);
        marks.push_back(words_at(Shape::x_tick, weight, place, 0, text));
        marks.push_back(words_at(Shape::y_tick, weight, 0, place, text));
    }
}

} // namespace

std::vector<PlotMark> VectorGraticule::marks() const {
    std::vector<PlotMark> marks;
    add_dial(marks);
    for (const Bar& bar : bars) {
        const Vector target = vector_of(matrix, bar.rgb) * amplitude;
        add_target(marks, target);
        add_name(marks, Weight::major, place_for_name(target), bar.name);
    }
    if (skin_line) {
        marks.push_back(line(Weight::limit, 0, skin_direction(matrix) * ring_radius));
    }
    add_scales(marks, gain);
    return marks;
}

std::vector<PlotMark> subcarrier_graticule(const analogue::System& system,
                                           const analogue::Levels& levels, double amplitude,
                                           double gain) {
    const bool is_pal = system.colour == analogue::Colour::pal;
    std::vector<PlotMark> marks;
    add_dial(marks);
    for (const int v_sign : is_pal ? std::vector{1, -1} : std::vector{1}) {
        const auto switched = [&](Vector vector) {
            return v_sign > 0 ? vector : std::conj(vector);
        };
        for (const Bar& bar : bars) {
            const Vector coded =
                vector_of(Matrix::bt601, bar.rgb) * (amplitude * levels.span() / full_millivolts);
            const Vector target =
                switched({coded.real() * system.u_per_cb(), coded.imag() * system.v_per_cr()});
            const double length = std::abs(target);
            add_sector(marks, target, is_pal ? 3 : 2.5,
                       is_pal ? length * 0.05 : 1.25 * analogue::millivolts_per_ire, true);
            if (v_sign > 0) {
                add_sector(marks, target, 10, length * 0.2, false);
            }
            const double beyond = (1.2 * length) + 26;
            const double distance = beyond < ring_radius - 30 ? beyond : (0.8 * length) - 26;
            add_name(marks, Weight::major, target / length * distance,
                     v_sign > 0 ? bar.name : base::lower_case(bar.name));
        }
        const Vector burst = switched(system.burst_direction()) * (system.burst.millivolts / 2);
        marks.push_back(line(Weight::minor, 0, burst));
        add_sector(marks, burst, 4, std::abs(burst) * 0.1, true);
    }
    if (!is_pal) {
        add_i_and_q(marks);
    }
    add_scales(marks, gain);
    return marks;
}

} // namespace bp::scopes
