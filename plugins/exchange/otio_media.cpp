#include "exchange/otio_media.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "project/file_format.hpp"
#include "project/finder.hpp"

#include <fmt/core.h>

namespace bp::exchange {
namespace {

using project::Medium;

/// RFC 8089. Anything but a file URL is taken for a path as it stands.
std::string path_of(const std::string& url) {
    if (!base::lower_case(url).starts_with("file:")) {
        return url;
    }
    std::string_view rest = std::string_view(url).substr(5);
    if (rest.starts_with("//")) {
        const std::size_t slash = std::min(rest.find('/', 2), rest.size());
        const std::string host = base::lower_case(rest.substr(2, slash - 2));
        rest.remove_prefix(host.empty() || host == "localhost" ? slash : 2);
    }
    const std::string path = base::percent_decoded(rest);
    const bool has_drive = path.size() > 2 && path[0] == '/' && path[2] == ':';
    return path.substr(has_drive ? 1 : 0);
}

std::string pattern_of(Fields& sequence) {
    const std::string base = path_of(sequence.text("target_url_base"));
    const std::int64_t digits = sequence.integer("frame_zero_padding", 0);
    return fmt::format("{}{}{}%{}d{}", base, base.empty() || base.ends_with('/') ? "" : "/",
                       sequence.text("name_prefix"), digits > 0 ? fmt::format("0{}", digits) : "",
                       sequence.text("name_suffix"));
}

} // namespace

const Json* reference_of(Fields& clip) {
    const Json* several = clip.find("media_references");
    const std::string active = clip.text("active_media_reference_key", "DEFAULT_MEDIA");
    const Json* only = clip.find("media_reference");
    return several != nullptr ? Fields(*several).find(active) : only;
}

Medium References::read(const Json& reference, const std::string& clip_name) const {
    Fields fields(reference);
    const std::string schema = schema_of(reference);
    Medium medium{.name = fields.text("name")};
    const Json own = own_metadata(reference);
    Fields details(own);
    read_details(details, medium);
    medium.has_pictures = !own.empty() && medium.has_pictures;
    if (const auto range = range_of(fields, "available_range", *project_.rate);
        range && range->length > 0) {
        medium.extent = {std::llround(range->start), std::llround(range->end())};
    }
    const std::string generator = base::lower_case(fields.text("generator_kind"));
    medium.path = schema == "imagesequencereference" ? pattern_of(fields)
                                                     : path_of(fields.text("target_url"));
    medium.is_black = generator == "black" || generator == "slug";
    if (generator == "smptebars" && !medium.reader) {
        medium.reader = Spec::parse("bars:type=smpte");
        medium.is_endless = true;
    }
    medium.name = medium.name.empty() ? project::file_name_of(medium.path) : medium.name;
    medium.name = medium.name.empty() ? clip_name : medium.name;

    const bool is_plain = schema == "externalreference" || schema == "missingreference" ||
                          generator == "black" || own.contains("reader");
    medium.foreign = is_plain ? foreign_of(fields) : Json{{"whole", reference}}.dump();
    if (!is_plain && medium.path.empty() && !medium.is_black && !medium.reader) {
        losses_.add("media of unknown kinds are kept, but are offline", medium.name);
    }
    return medium;
}

const Medium& References::medium_for(const Json* reference, const std::string& clip_name,
                                     bool shows_pictures) {
    const Json missing{{"OTIO_SCHEMA", "MissingReference.1"}};
    const Json& given = reference != nullptr ? *reference : missing;
    const bool is_nameless =
        schema_of(given) == "missingreference" && Fields(given).text("name").empty();
    const auto [known, is_new] =
        places_.try_emplace(given.dump() + (is_nameless ? clip_name : ""), project_.bin.size());
    if (is_new) {
        project_.bin.push_back(read(given, clip_name));
        project_.bin.back().id = ids_();
    }
    Medium& medium = project_.bin[known->second];
    medium.has_pictures = medium.has_pictures || shows_pictures;
    return medium;
}

const Medium& References::black() {
    const Json reference{
        {"OTIO_SCHEMA", "GeneratorReference.1"}, {"name", "Black"}, {"generator_kind", "black"}};
    return medium_for(&reference, "", true);
}

} // namespace bp::exchange
