#include "graph/staging.hpp"

#include "base/failure.hpp"
#include "base/numbered_name.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <fcntl.h>
#include <fstream>
#include <sys/file.h>
#include <unistd.h>

namespace bp::graph {

namespace fs = std::filesystem;

namespace {

/// Locks do not always reach across a network, so each machine clears only its own folders.
std::string folder_prefix() {
    std::array<char, 65> name{};
    gethostname(name.data(), name.size() - 1);
    return std::string(".backporch-") + name.data() + "-";
}

/// A descriptor that holds the folder's lock, or -1 if somebody else does.
int lock_folder(const fs::path& folder) {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

/// Removes what a killed render left behind.
void clear_abandoned(const fs::path& parent) {
    constexpr std::size_t random_letters = 6;
    const std::string prefix = folder_prefix();
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(parent, ignored)) {
        const std::string name = entry.path().filename();
        if (!name.starts_with(prefix) || name.size() != prefix.size() + random_letters) {
            continue;
        }
        if (const int lock = lock_folder(entry.path()); lock >= 0) {
            // Where locks do not work, nothing shows that the folder is abandoned.
            if (flock(lock, LOCK_EX | LOCK_NB) == 0) {
                fs::remove_all(entry.path(), ignored);
            }
            close(lock);
        }
    }
}

/// An input may be a sequence, named by its folder or by a pattern such as shot.%04d.png.
bool belongs_to(const fs::path& file, const std::string& input) {
    std::error_code ignored;
    if (fs::is_regular_file(input, ignored)) {
        return fs::equivalent(file, input, ignored);
    }
    if (fs::is_directory(input, ignored)) {
        return fs::equivalent(file.parent_path(), input, ignored);
    }
    const fs::path pattern = fs::absolute(input, ignored);
    const auto name = base::numbered_name(pattern.filename());
    return name && fs::equivalent(file.parent_path(), pattern.parent_path(), ignored) &&
           file.filename().string().starts_with(name->before.substr(0, name->before.find("%%"))) &&
           file.extension() == pattern.extension();
}

void flush_to_disk(const fs::path& file) {
    const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
    const int error = descriptor < 0 || fsync(descriptor) != 0 ? errno : 0;
    close(descriptor);
    if (error != 0 && error != EINVAL) {
        throw Failure::failed(std::strerror(error)).in(file.filename());
    }
}

} // namespace

Staging::Staging(const std::string& output, bool may_replace, std::vector<std::string> inputs)
    : output_(output), may_replace_(may_replace), inputs_(std::move(inputs)) {
    std::error_code error;
    target_ = fs::weakly_canonical(fs::absolute(output_, error), error);
    if (error || !output_.has_filename()) {
        throw Failure::refused(error ? error.message() : "it names no file").in(output);
    }
    check_target(target_);
    clear_abandoned(target_.parent_path());
    make_folder();
}

void Staging::make_folder() {
    // Another render may clear a new folder away before it is locked.
    constexpr int attempts = 16;
    for (int attempt = 0; attempt < attempts; ++attempt) {
        std::string name = target_.parent_path() / (folder_prefix() + "XXXXXX");
        if (mkdtemp(name.data()) == nullptr) {
            const int error = errno;
            const std::string why = error == ENOENT ? "it does not exist" : std::strerror(error);
            const auto cause = error == ENOSPC ? Failure::Cause::failed : Failure::Cause::refused;
            throw Failure(cause, "its folder cannot be written to: " + why).in(output_);
        }
        folder_ = name;
        lock_ = lock_folder(folder_);
        if (lock_ >= 0 && access(name.c_str(), F_OK) == 0) {
            return;
        }
        close(lock_);
    }
    throw Failure::failed("no temporary folder can be made beside it").in(output_);
}

Staging::~Staging() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
    close(lock_);
}

std::string Staging::path() const {
    return folder_ / output_.filename();
}

void Staging::write(std::string_view bytes) const {
    std::ofstream file(path(), std::ios::binary);
    file << bytes;
    file.close();
    if (!file) {
        throw Failure::failed(std::strerror(errno)).in(output_);
    }
}

std::vector<fs::path> Staging::staged_files() const {
    std::error_code error;
    std::vector<fs::path> files(fs::directory_iterator(folder_, error), {});
    if (error) {
        throw Failure::failed("its temporary folder is gone: " + error.message()).in(output_);
    }
    std::ranges::sort(files);
    return files;
}

fs::path Staging::target_of(const fs::path& staged) const {
    return staged.filename() == output_.filename() ? target_
                                                   : target_.parent_path() / staged.filename();
}

void Staging::check_target(const fs::path& target) const {
    std::error_code ignored;
    const fs::file_status status = fs::status(target, ignored);
    if (!fs::exists(status)) {
        return;
    }
    const std::string name =
        target == target_ ? output_ : output_.parent_path() / target.filename();
    if (!fs::is_regular_file(status)) {
        const char* what = fs::is_directory(status) ? "a folder" : "a pipe or a device";
        throw Failure::refused(std::string("it is ") + what + ", not a file").in(name);
    }
    if (std::ranges::any_of(inputs_,
                            [&](const auto& input) { return belongs_to(target, input); })) {
        throw Failure::refused("it is an input, and an input is never replaced").in(name);
    }
    if (!may_replace_) {
        throw Failure::refused("it exists already; --force replaces it").in(name);
    }
}

void Staging::check() const {
    for (const fs::path& staged : staged_files()) {
        check_target(target_of(staged));
    }
}

int Staging::strays() const {
    const auto name = base::numbered_name(output_.filename());
    if (!name) {
        return 0;
    }
    const std::size_t number = name->before.size();
    int count = 0;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder_.parent_path(), ignored)) {
        const bool is_replaced = fs::exists(folder_ / entry.path().filename(), ignored);
        const bool is_numbered =
            entry.path().filename().string().find_first_of("0123456789", number) == number;
        count += !is_replaced && is_numbered && belongs_to(entry.path(), output_) ? 1 : 0;
    }
    return count;
}

void Staging::commit() const {
    check();
    std::error_code error;
    const std::vector<fs::path> files = staged_files();
    for (const fs::path& staged : files) {
        // An old file must not be traded for one that a power cut could still lose.
        if (fs::exists(target_of(staged), error)) {
            flush_to_disk(staged);
        }
    }
    for (const fs::path& staged : files) {
        fs::rename(staged, target_of(staged), error);
        if (error) {
            throw Failure::failed(error.message()).in(target_of(staged));
        }
    }
}

} // namespace bp::graph
