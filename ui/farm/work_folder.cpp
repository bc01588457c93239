#include "farm/work_folder.hpp"

#include "base/files.hpp"
#include "farm/parcel.hpp"
#include "farm/stamps.hpp"

#include <cstring>
#include <fcntl.h>
#include <set>
#include <sys/file.h>
#include <sys/stat.h>

namespace bp::farm {
namespace {

namespace fs = std::filesystem;

constexpr const char* piece_extension = ".piece";
constexpr int order_version = 1;

std::vector<fs::path> files_in(const fs::path& folder) {
    std::error_code ignored;
    return {fs::directory_iterator(folder, ignored), {}};
}

} // namespace

WorkFolder WorkFolder::for_output(const fs::path& output, const fs::path& parent) {
    constexpr std::size_t longest_name = 200;
    constexpr std::size_t digits = 8;
    std::error_code ignored;
    const fs::path whole = fs::absolute(output, ignored);
    std::string name = whole.filename().string().substr(0, longest_name);
    // Outputs of one name, in different folders, may share a parent.
    if (!parent.empty() || name.size() == longest_name) {
        name += '-' + digest_of(std::string_view(whole.native())).substr(0, digits);
    }
    const fs::path place = parent.empty() ? whole.parent_path() : fs::absolute(parent, ignored);
    return WorkFolder(fs::weakly_canonical(place, ignored) / ('.' + name + ".farm"));
}

fs::path WorkFolder::piece(const std::string& name) const {
    return path_ / (name + piece_extension);
}

fs::path WorkFolder::log(const std::string& name) const {
    return path_ / (name + ".log");
}

fs::path WorkFolder::status(const std::string& name) const {
    return path_ / (name + ".status");
}

void WorkFolder::write_order(const Order& order) const {
    save_parcel(path_ / "order", Json::object({{"version", order_version},
                                               {"folder", order.current_folder.native()},
                                               {"arguments", order.arguments},
                                               {"subjects", order.subjects}}));
}

Order WorkFolder::read_order() const {
    const Json order = load_parcel(path_ / "order");
    if (order.at("version") != order_version) {
        throw Failure::refused("it is from another version of Backporch").in(path_ / "order");
    }
    return {order.at("folder").get<std::string>(), order.at("arguments"), order.at("subjects")};
}

int WorkFolder::keep_only_done(const std::vector<Piece>& pieces) const {
    std::map<std::string, bool> is_done;
    for (const Piece& each : pieces) {
        is_done[each.name] = each.is_done;
    }
    const std::set<fs::path> ours{piece_extension, log("any").extension(),
                                  status("any").extension()};
    int strangers = 0;
    for (const fs::path& file : files_in(path_)) {
        const auto known = is_done.find(file.stem());
        if (!ours.contains(file.extension()) || (known != is_done.end() && known->second)) {
            continue;
        }
        if (std::error_code error; !fs::remove(file, error) && error) {
            throw Failure::failed("it cannot be removed: " + error.message()).in(file);
        }
        strangers += known == is_done.end() && file.extension() == piece_extension ? 1 : 0;
    }
    return strangers;
}

int WorkFolder::pieces_held() const {
    return static_cast<int>(
        std::ranges::count(files_in(path_), fs::path(piece_extension), &fs::path::extension));
}

Tenancy::Tenancy(WorkFolder work) : folder(std::move(work)) {
    const auto unusable = [this](const std::string& why) {
        return Failure::refused("the work folder cannot be made: " + why +
                                "; --work names another place for it")
            .in(folder.path());
    };
    if (mkdir(folder.path().c_str(), 0777) != 0 && errno != EEXIST) {
        throw unusable(std::strerror(errno));
    }
    if (std::error_code ignored; !fs::is_directory(fs::symlink_status(folder.path(), ignored))) {
        throw unusable("something else has its name");
    }
    lock_ = host::Descriptor(
        open((folder.path() / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!lock_) {
        throw unusable(std::strerror(errno));
    }
    if (flock(lock(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw Failure::refused("another farm, or its jobs, is still at work in it")
            .in(folder.path());
    }
}

Tenancy::~Tenancy() {
    if (is_finished_ || folder.pieces_held() == 0) {
        std::error_code ignored;
        fs::remove_all(folder.path(), ignored);
    }
}

std::string tail_of(const fs::path& file) {
    constexpr std::int64_t most_bytes = 1 << 20;
    return attempt([&] {
               const base::InputFile input(file);
               const std::int64_t size = std::min(input.size(), most_bytes);
               return input.read(input.size() - size, size);
           })
        .value_or("");
}

} // namespace bp::farm
