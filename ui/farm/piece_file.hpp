// A piece of a render: a run of frames and their sound, exactly as the writer is to take them.
//
// The file has the samples and side data of each, end to end; then a sealed index with their shapes
// and checksums, and the job's messages; then the length of that index.
#pragma once

#include "base/files.hpp"
#include "farm/parcel.hpp"
#include "graph/node.hpp"

#include <backporch/call.hpp>

namespace bp::farm {

/// A frame, or the sound that goes with it.
enum class Part { frame, sound };

/// Its functions throw.
class PieceWriter {
public:
    explicit PieceWriter(const std::string& path) : file_(path) {}

    void add(Part part, std::int64_t number, const Frame& frame);
    void finish(const std::vector<graph::Message>& messages);

private:
    base::OutputFile file_;
    std::int64_t size_ = 0;
    Json entries_ = Json::object();
};

/// Its functions throw Damaged if the file is not as it was written.
class PieceReader {
public:
    explicit PieceReader(const std::string& path);

    [[nodiscard]] std::vector<graph::Message> messages() const;
    [[nodiscard]] NewFrame read(const Call& call, Part part, std::int64_t number) const;

private:
    base::InputFile file_;
    Json index_;
};

} // namespace bp::farm
