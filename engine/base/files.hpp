// Files that are read and written straight from frames, with no buffer between.
#pragma once

#include <backporch/frame.hpp>

#include <sys/uio.h>

#include <string>
#include <vector>

namespace bp::base {

/// Runs of memory that lie end to end in a file. Neighbours are joined.
class Pieces {
public:
    void add(const void* data, std::size_t size);
    /// Every plane's rows, without their padding.
    void add(const Frame& frame);

    [[nodiscard]] bool empty() const { return next_ == runs_.size(); }
    /// As many as one system call takes.
    [[nodiscard]] std::span<const iovec> batch() const;
    void drop_front(std::size_t bytes);

private:
    std::vector<iovec> runs_;
    std::size_t next_ = 0;
};

/// A regular file. Any number of threads may read it at once.
class InputFile {
public:
    explicit InputFile(const std::string& path);
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;
    ~InputFile();

    [[nodiscard]] std::int64_t size() const { return size_; }
    /// Fewer bytes at the end of the file.
    [[nodiscard]] std::string read(std::int64_t offset, std::size_t size) const;
    /// Returns the bytes read, which fill the pieces unless the file ends first.
    [[nodiscard]] std::int64_t read(std::int64_t offset, Pieces pieces) const;

private:
    int descriptor_;
    std::int64_t size_ = 0;
};

/// A new file. Every failure is thrown, so close() it: some show only then.
class OutputFile {
public:
    explicit OutputFile(const std::string& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes) const;
    void write(Pieces pieces) const;
    void close();

private:
    int descriptor_;
};

} // namespace bp::base
