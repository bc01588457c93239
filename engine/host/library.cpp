#include "host/library.hpp"

#include "base/failure.hpp"

#include <fmt/core.h>

#include <cstring>
#include <dlfcn.h>
#include <filesystem>
#include <fstream>
#include <link.h>

namespace bp::host {
namespace {

std::shared_ptr<void> open_library(const std::string& file) {
    // A plugin's own thread may still be on its way out of the code when the last node goes.
    void* handle = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (handle == nullptr) {
        std::string reason = dlerror();
        if (const std::string prefix = file + ": "; reason.starts_with(prefix)) {
            reason.erase(0, prefix.size());
        }
        throw Failure::refused("it cannot be loaded: " + reason);
    }
    return {handle, dlclose};
}

const bp_module& module_of(void* library) {
    auto* entry = reinterpret_cast<decltype(&backporch_module)>(dlsym(library, BP_MODULE_SYMBOL));
    const bp_module* exported = entry == nullptr ? nullptr : entry();
    if (exported == nullptr) {
        throw Failure::refused("it does not export " BP_MODULE_SYMBOL);
    }
    if (exported->abi_version != BP_ABI_VERSION) {
        throw Failure::refused(fmt::format(
            "it was built for version {} of the plugin interface (ABI), and this is {}{}",
            exported->abi_version, BP_ABI_VERSION,
            exported->abi_version > BP_ABI_VERSION ? "; it needs a newer Backporch" : ""));
    }
    if (exported->plugin_count < 1) {
        throw Failure::refused("it holds no plugins");
    }
    return *exported;
}

} // namespace

void require_whole_library(const std::string& file) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    std::ifstream stream;
    if (!error) {
        stream.open(file, std::ios::binary);
    }
    if (!stream.is_open()) {
        throw Failure::refused("it cannot be read: " +
                               (error ? error.message() : std::strerror(errno)));
    }
    ElfW(Ehdr) header{};
    stream.read(reinterpret_cast<char*>(&header), sizeof header);
    if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
        throw Failure::refused(size == 0 ? "it is empty, and so not a shared object"
                                         : "it is not a shared object: it has no ELF header");
    }
    // Linkers put the table of sections last.
    if (!stream || header.e_shoff + (std::size_t{header.e_shnum} * header.e_shentsize) > size) {
        throw Failure::refused("it is cut short, perhaps by a build that has not ended");
    }
}

Contents load_library(const std::string& file, Plugin::Home home) {
    require_whole_library(file);
    const std::shared_ptr<void> library = open_library(file);
    const bp_module& exported = module_of(library.get());
    home.owner = library;
    Contents contents;
    for (int index = 0; index < exported.plugin_count; ++index) {
        try {
            contents.plugins.push_back(std::make_shared<Plugin>(exported.plugins[index], home));
        } catch (const Failure& failure) {
            contents.refusals.emplace_back(failure.what());
        }
    }
    return contents;
}

} // namespace bp::host
