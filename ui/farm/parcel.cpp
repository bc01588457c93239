#include "farm/parcel.hpp"

#include "base/files.hpp"
#include "farm/stamps.hpp"
#include "graph/staging.hpp"

namespace bp::farm {

std::string sealed(const Json& value) {
    std::string bytes;
    Json::to_cbor(value, bytes);
    return bytes.append(digest_of(std::string_view(bytes)));
}

Json unsealed(std::string_view bytes) {
    const std::size_t digits = digest_of(std::string_view()).size();
    const std::string_view content = bytes.substr(0, bytes.size() - std::min(digits, bytes.size()));
    if (digest_of(content) != bytes.substr(content.size())) {
        throw Damaged();
    }
    return Json::from_cbor(content);
}

void save_parcel(const std::filesystem::path& file, const Json& value) {
    const graph::Staging staging(file, true, {});
    staging.write(sealed(value));
    staging.commit();
}

Json load_parcel(const std::filesystem::path& file) try {
    const base::InputFile input(file);
    return unsealed(input.read(0, input.size()));
} catch (const std::exception& error) {
    throw Failure::failed(error.what()).in(file);
}

Json binary_of(std::string_view bytes) {
    return Json::binary({bytes.begin(), bytes.end()});
}

std::string_view bytes_within(const Json& binary) {
    const Json::binary_t& bytes = binary.get_binary();
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

} // namespace bp::farm
