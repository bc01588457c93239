// Preloaded into the program, it stands for a disk that fills and a driver that fails. It takes its
// orders from links in the folder SHIM_ORDERS, each of which points to a number; see mishaps.hpp.
#define _GNU_SOURCE // NOLINT
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
#define NEXT(function) (__extension__(__typeof__(&(function))) dlsym(RTLD_NEXT, #function))

/// ASan would refuse to come second.
const char* __asan_default_options(void) { // NOLINT
    return "verify_asan_link_order=0";
}

static bool find_order(const char* name, long* number, bool then_remove) {
    const char* folder = getenv("SHIM_ORDERS");
    char text[PATH_MAX];
    snprintf(text, sizeof text, "%s/%s", folder != NULL ? folder : "/nowhere", name);
    char digits[32] = {0};
    if (readlink(text, digits, sizeof digits - 1) < 0) {
        return false;
    }
    *number = strtol(digits, NULL, 10);
    return !then_remove || unlink(text) == 0;
}

static bool is_on_the_disk(int descriptor) {
    const char* disk = getenv("SHIM_DISK");
    char link[32];
    char path[PATH_MAX] = {0};
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    return disk != NULL && readlink(link, path, sizeof path - 1) > 0 &&
           strncmp(path, disk, strlen(disk)) == 0;
}

/// Waits while the disk is held, and sets errno if the bytes do not fit.
static bool has_room(int descriptor, size_t size) {
    static atomic_size_t written;
    long number = 0;
    if (!is_on_the_disk(descriptor)) {
        return true;
    }
    find_order("unreached", &number, true);
    while (find_order("hold", &number, false)) {
        usleep(2000);
    }
    const size_t before = atomic_fetch_add(&written, size);
    if (find_order("room", &number, false) && before + size > (size_t)number) {
        errno = ENOSPC;
        return false;
    }
    return true;
}

ssize_t write(int descriptor, const void* bytes, size_t size) {
    return has_room(descriptor, size) ? NEXT(write)(descriptor, bytes, size) : -1;
}

ssize_t pwrite(int descriptor, const void* bytes, size_t size, off_t offset) {
    return has_room(descriptor, size) ? NEXT(pwrite)(descriptor, bytes, size, offset) : -1;
}

ssize_t writev(int descriptor, const struct iovec* runs, int count) {
    size_t size = 0;
    for (int index = 0; index < count; ++index) {
        size += runs[index].iov_len;
    }
    return has_room(descriptor, size) ? NEXT(writev)(descriptor, runs, count) : -1;
}

/// The error that is ordered for a function, once or always, or else its own result.
static VkResult ordered_for(const char* function, VkResult own) {
    char always[64];
    snprintf(always, sizeof always, "%s.always", function);
    long error = 0;
    return find_order(function, &error, true) || find_order(always, &error, false) ? (VkResult)error
                                                                                   : own;
}

VkResult vkAcquireNextImageKHR(VkDevice device, VkSwapchainKHR chain, uint64_t timeout,
                               VkSemaphore semaphore, VkFence fence, uint32_t* index) {
    const VkResult error = ordered_for(__func__, VK_SUCCESS);
    return error != VK_SUCCESS
               ? error
               : NEXT(vkAcquireNextImageKHR)(device, chain, timeout, semaphore, fence, index);
}

VkResult vkQueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo* work, VkFence fence) {
    return ordered_for(__func__, NEXT(vkQueueSubmit)(queue, count, work, fence));
}

VkResult vkQueuePresentKHR(VkQueue queue, const VkPresentInfoKHR* info) {
    return ordered_for(__func__, NEXT(vkQueuePresentKHR)(queue, info));
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
