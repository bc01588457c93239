#include "farm/qc_piece.hpp"

#include "farm/parcel.hpp"
#include "farm/stamps.hpp"
#include "report/store.hpp"

namespace bp::farm {
namespace {

Json packed_stream(const Stream& stream) {
    const FlatStream flat(stream);
    Json records = Json::object();
    for (const bp_record& record : std::span(flat.view().items, flat.view().count)) {
        records[record.id] = binary_of({static_cast<const char*>(record.data), record.size});
    }
    return records;
}

Stream unpacked_stream(const Json& packed) {
    std::vector<bp_record> records;
    records.reserve(packed.size());
    for (const auto& [id, binary] : packed.get_ref<const Json::object_t&>()) {
        const std::string_view bytes = bytes_within(binary);
        records.push_back({id.c_str(), bytes.data(), bytes.size()});
    }
    return FlatStream::read({records.data(), records.size()});
}

Json packed_dossier(const report::Dossier& dossier) {
    Json accepted = Json::array();
    for (const auto& [delivery, type, frames, finding, note] : dossier.accepted) {
        accepted.push_back(Json::array({delivery, type, frames.first, frames.end, finding, note}));
    }
    Json thumbnails = Json::array();
    for (const std::string& png : dossier.thumbnails) {
        thumbnails.push_back(binary_of(png));
    }
    return {{"input", dossier.input},
            {"steps", dossier.steps},
            {"stream", packed_stream(dossier.stream)},
            {"report", binary_of(report::stored_form(dossier.report))},
            {"consumed", packed_stream(dossier.report.consumed)},
            {"first_frame", dossier.report.first_frame},
            {"accepted", accepted},
            {"md5", dossier.md5},
            {"thumbnails", thumbnails}};
}

report::Dossier unpacked_dossier(const Json& packed) {
    report::Dossier dossier{.input = packed.at("input"),
                            .steps = packed.at("steps"),
                            .stream = unpacked_stream(packed.at("stream")),
                            .report = report::from_stored_form(bytes_within(packed.at("report"))),
                            .md5 = packed.at("md5")};
    dossier.report.consumed = unpacked_stream(packed.at("consumed"));
    dossier.report.first_frame = packed.at("first_frame");
    for (const Json& each : packed.at("accepted")) {
        dossier.accepted.push_back(
            {each.at(0), each.at(1), {each.at(2), each.at(3)}, each.at(4), each.at(5)});
    }
    for (const Json& png : packed.at("thumbnails")) {
        dossier.thumbnails.emplace_back(bytes_within(png));
    }
    return dossier;
}

} // namespace

QcPiece QcPiece::load(const std::filesystem::path& file) {
    const Json parcel = load_parcel(file);
    if (parcel.contains("failure")) {
        return {tl::unexpected(Failure(parcel.at("cause"), parcel.at("failure")))};
    }
    return {unpacked_dossier(parcel.at("dossier")), parcel.at("stamps")};
}

void QcPiece::save(const std::filesystem::path& file) const {
    save_parcel(file, outcome ? Json{{"dossier", packed_dossier(*outcome)}, {"stamps", stamps}}
                              : Json{{"failure", outcome.error().what()},
                                     {"cause", outcome.error().cause()}});
}

bool holds_current_findings(const std::filesystem::path& file) {
    const Result<QcPiece> piece = attempt([&] { return QcPiece::load(file); });
    return piece && piece->outcome && std::ranges::all_of(piece->stamps, [](const auto& entry) {
               return stamp_of(entry.first) == entry.second;
           });
}

} // namespace bp::farm
