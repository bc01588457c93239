// The editing commands, which work on the selection, the playhead and the marks. One that cannot
// be carried out leaves a remark.
#pragma once

#include "project/trims.hpp"
#include "session/session.hpp"

namespace bp::session {

enum class Placing { overwrite, insert };

class Editor {
public:
    explicit Editor(Session& of) : session_(of) {}

    /// Where clips from the source monitor go.
    project::Targets targets;

    /// One step of the history, made to the timeline as it is shown.
    bool edit(const std::string& name, const Change& change);
    /// The same for a control that may be dragged.
    void tune(const std::string& name, const Change& change);

    /// With those linked to it, unless `alone`. `adds` turns it on or off, and keeps the others.
    void select(Id clip, bool alone = false, bool adds = false);
    void select_new(const Ids& clips);
    void select_all();
    /// The top one at the playhead.
    void select_at_playhead();
    [[nodiscard]] Ids selected() const;

    /// A three-point edit from the source monitor, or else of the medium selected in the bin.
    void place(Placing how);
    /// All of a medium, or its marked part if it is in the source monitor.
    void place_at(Id medium, std::int64_t frame, int track, Placing how);

    void split();
    /// The selected clips, or else the marked frames on all tracks.
    void remove(bool closes_gap);
    void copy();
    void paste(Placing how);
    [[nodiscard]] bool can_paste() const { return !clipboard_.empty(); }
    void forget_clipboard() { clipboard_.clear(); }

    void nudge(std::int64_t frames);
    void trim_to_playhead(project::Edge edge, bool ripples);
    void set_speed(Rational speed);
    void freeze();
    void toggle_enabled();
    void toggle_link();
    /// Of a second, at the cut nearest the playhead.
    void add_transition();

    void add_marker();
    /// `direction` is 1 or -1.
    void go_to_edit(int direction);
    void go_to_marker(int direction);

private:
    void put(Id medium, const project::Marks& record, std::int64_t at, project::Targets where,
             Placing how);
    /// The selected ones under the playhead, or else the top one there with its links.
    [[nodiscard]] Ids at_playhead() const;

    Session& session_;
    project::Cutting clipboard_;
    /// Of the timeline that it was copied from.
    int clipboard_video_tracks_ = 0;
};

} // namespace bp::session
