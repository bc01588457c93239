// A render in pieces. Each job builds the whole chain and keeps some frames of what the writer
// would take. The join gives those to the writer, so the file is that of a single render.
#pragma once

#include "farm/work_folder.hpp"
#include "timeline/target.hpp"

namespace bp::farm {

/// A farm and each of its jobs make the same one. Its functions throw a Failure.
class SplitRender {
public:
    /// `piece_frames` of 0 suits the length.
    SplitRender(const graph::Builder& builder, timeline::Target target, WorkFolder folder,
                std::int64_t piece_frames);

    /// What the chain and the writer have to say before any frame is made.
    [[nodiscard]] const std::vector<graph::Message>& messages() const { return messages_; }
    [[nodiscard]] std::vector<Piece> pieces() const;
    /// Refuses if the pieces that are not done are known to be too large for the disk.
    void require_room(const std::vector<Piece>& pieces) const;

    /// A job's work.
    void make(const std::string& name, const std::stop_token& stop) const;
    /// Writes the output. The report has the jobs' messages too.
    [[nodiscard]] graph::Report join(const graph::Watch& watch) const;

private:
    void study_writer();
    void add_coding_step(const graph::NodePlan& writer);
    [[nodiscard]] std::string stamp() const;
    [[nodiscard]] std::vector<Span> spans() const;
    [[nodiscard]] std::string name_of(Span frames) const;

    const graph::Builder& builder_;
    timeline::Target target_;
    WorkFolder folder_;
    std::int64_t piece_frames_;

    /// The sink that writes the file, which for a codec plugin is its container.
    host::PluginRef writer_;
    Spec writer_spec_;
    /// What that takes, after any adapter.
    graph::NodeRef taken_;
    /// What the pieces hold: the same, or its packets.
    graph::NodeRef kept_;
    Stream written_;
    bool keeps_frames_ = true;
    std::vector<graph::Message> messages_;
    std::string stamp_;
};

} // namespace bp::farm
