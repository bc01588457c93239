// The forward DCT. encode_kernels.cpp includes this once for each target.

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
namespace {

HWY_INLINE Eight forward(const Eight& line) {
    const auto& in = line.at;
    const Shorts outer = scaled((in[0] + in[7]) + (in[3] + in[4]), cos_4);
    const Shorts inner = scaled((in[1] + in[6]) + (in[2] + in[5]), cos_4);
    const Shorts outer_slope = (in[0] + in[7]) - (in[3] + in[4]);
    const Shorts inner_slope = (in[1] + in[6]) - (in[2] + in[5]);
    const Shorts sum = scaled((in[1] - in[6]) + (in[2] - in[5]), root_half);
    const Shorts difference = scaled((in[1] - in[6]) - (in[2] - in[5]), root_half);
    const Shorts a = (in[0] - in[7]) + sum;
    const Shorts b = (in[3] - in[4]) + difference;
    const Shorts c = (in[0] - in[7]) - sum;
    const Shorts d = (in[3] - in[4]) - difference;
    return {{outer + inner, scaled(a, cos_1) + scaled(b, cos_7),
             scaled(outer_slope, cos_2) + scaled(inner_slope, cos_6),
             scaled(c, cos_3) - scaled(d, cos_5), outer - inner,
             scaled(c, cos_5) + scaled(d, cos_3),
             scaled(outer_slope, cos_6) - scaled(inner_slope, cos_2),
             scaled(a, cos_7) - scaled(b, cos_1)}};
}

void transform_rows(const std::array<Halves<const std::uint8_t>, batch_segments>& sources,
                    std::ptrdiff_t stride, Strip& strip) {
    // By row, then by lane modulo 8, so that a vector takes that row of lanes that are 8 apart.
    alignas(64) std::array<std::array<std::array<std::uint64_t, 2>, 8>, 16> gathered;
    for (int lane = 0; lane < batch_segments; ++lane) {
        const auto [upper, lower] = sources[lane];
#pragma GCC unroll 8
        for (int y = 0; y < 8; ++y) {
            std::memcpy(&gathered[y][lane % 8][lane / 8], upper + (y * stride), 8);
            std::memcpy(&gathered[8 + y][lane % 8][lane / 8], lower + (y * stride), 8);
        }
    }
    const hn::Rebind<std::uint8_t, decltype(shorts)> codes;
    for (int lane = 0; lane < batch_segments; lane += short_lanes) {
        for (int y = 0; y < 16; ++y) {
            Eight row;
#pragma GCC unroll 8
            for (int part = 0; part < 8; ++part) {
                const auto* samples =
                    reinterpret_cast<const std::uint8_t*>(&gathered[y][part][lane / 8]);
                row.at[part] = hn::ShiftLeft<fraction_bits>(
                    hn::PromoteTo(shorts, hn::Load(codes, samples)) - hn::Set(shorts, 128));
            }
            row = forward(transposed(row));
#pragma GCC unroll 8
            for (int across = 0; across < 8; ++across) {
                hn::Store(row.at[across], shorts, &strip[y][across][lane]);
            }
        }
    }
}

HWY_INLINE Shorts sum_of_sizes(const Strip& strip, int lane, int across, int first_row, int step) {
    Eight column;
#pragma GCC unroll 8
    for (int y = 0; y < 8; ++y) {
        column.at[y] = hn::Load(shorts, &strip[first_row + (step * y)][across][lane]);
    }
    column = forward(column);
    Shorts sum =
        across == 0 ? hn::Zero(shorts) : hn::ShiftRight<fraction_bits>(hn::Abs(column.at[0]));
#pragma GCC unroll 8
    for (int down = 1; down < 8; ++down) {
        sum = sum + hn::ShiftRight<fraction_bits>(hn::Abs(column.at[down]));
    }
    return sum;
}

void weigh_fields(const Strip& strip, Lanes<std::int16_t>& gain) {
    for (int lane = 0; lane < batch_segments; lane += short_lanes) {
        Shorts sum = hn::Load(shorts, &gain[lane]);
        for (int across = 0; across < weighed_columns; ++across) {
            for (int half = 0; half < 2; ++half) {
                sum = sum + sum_of_sizes(strip, lane, across, 8 * half, 1) -
                      sum_of_sizes(strip, lane, across, half, 2);
            }
        }
        hn::Store(sum, shorts, &gain[lane]);
    }
}

constexpr auto place_of_frequency = [] {
    std::array<std::uint8_t, coefficients> places{};
    for (std::uint8_t place = 0; place < coefficients; ++place) {
        places.at(scan.at(place)) = place;
    }
    return places;
}();

void find_reach(Transformed& block) {
    block.reach = {};
    for (int lane = 0; lane < batch_segments; lane += short_lanes) {
        Shorts largest = hn::Zero(shorts);
        Eight from_group;
#pragma GCC unroll 8
        for (int group = groups - 1; group >= 0; --group) {
#pragma GCC unroll 8
            for (int place = group * group_places; place < (group + 1) * group_places; ++place) {
                largest = hn::Max(largest, hn::Abs(hn::Load(shorts, &block.weighted[place][lane])));
            }
            from_group.at[group] = largest;
        }
        hn::Store(largest, shorts, &block.peak[lane]);
        // Transposed, the groups lie side by side, and the lanes are in different vectors.
        const Eight by_lane = transposed(from_group);
        Shorts reach = by_lane.at[0];
#pragma GCC unroll 8
        for (int part = 1; part < 8; ++part) {
            reach = hn::Max(reach, by_lane.at[part]);
        }
        Lanes<std::int16_t> parts{};
        hn::Store(reach, shorts, parts.data());
        for (int group = 0; group < groups; ++group) {
            block.reach[group] =
                std::max({block.reach[group], parts[group], parts[groups + group]});
        }
    }
}

void transform_half(const Strip& strip, const Lanes<std::int16_t>& by_fields,
                    const std::array<std::uint16_t, coefficients>& inverse_weights, int half,
                    Transformed& block) {
    for (int lane = 0; lane < batch_segments; lane += short_lanes) {
        const auto is_field = hn::MaskFromVec(hn::Load(shorts, &by_fields[lane]));
        for (int across = 0; across < 8; ++across) {
            Eight column;
#pragma GCC unroll 8
            for (int y = 0; y < 8; ++y) {
                column.at[y] =
                    hn::IfThenElse(is_field, hn::Load(shorts, &strip[(2 * y) + half][across][lane]),
                                   hn::Load(shorts, &strip[(8 * half) + y][across][lane]));
            }
            column = forward(column);
            if (across == 0) {
                const Shorts dc = hn::ShiftRight<6>(column.at[0] + hn::Set(shorts, 32));
                hn::Store(hn::Clamp(dc, hn::Set(shorts, -most_dc), hn::Set(shorts, most_dc)),
                          shorts, &block.dc[lane]);
                column.at[0] = hn::Zero(shorts);
            }
#pragma GCC unroll 8
            for (int down = 0; down < 8; ++down) {
                const int index = (8 * down) + across;
                const Words size = hn::MulHigh(hn::ShiftLeft<2>(size_of(column.at[down])),
                                               hn::Set(unsigneds, inverse_weights[index]));
                const Shorts sign = hn::ShiftRight<15>(column.at[down]);
                hn::Store((hn::BitCast(shorts, size) ^ sign) - sign, shorts,
                          &block.weighted[place_of_frequency[index]][lane]);
            }
        }
    }
    find_reach(block);
}

void transform_columns(const Strip& strip, const Lanes<std::int16_t>& by_fields,
                       const std::array<std::uint16_t, coefficients>& inverse_weights,
                       Transformed& upper, Transformed& lower) {
    transform_half(strip, by_fields, inverse_weights, 0, upper);
    transform_half(strip, by_fields, inverse_weights, 1, lower);
}

} // namespace
} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
