// A project as plain values: its bin, its timeline and its deliveries.
//
// Times count frames at the project's rate. *Record* times start at 0 with the timeline. *Source*
// times are a medium's own, and usually count from midnight of its timecode.
#pragma once

#include "base/spec.hpp"
#include "signal/curve.hpp"
#include "signal/routing.hpp"

#include <backporch/stream.hpp>

#include <set>
#include <span>
#include <utility>

namespace bp::project {

/// Unique in a project, whatever it names.
enum class Id : std::int64_t { none = 0 };
using Ids = std::set<Id>;

inline constexpr std::int64_t most_frames = 100'000'000;
inline constexpr std::size_t most_clips = 200'000;
inline constexpr std::size_t most_tracks = 256;
inline constexpr int top_speed = 50;
/// The step that fits a clip to the timeline's raster.
inline constexpr const char* conforming_step = "convert";

/// An item of the bin: a file, a generator, black, or only the name of what is missing.
struct Medium {
    Id id{};
    std::string name;
    /// Absolute.
    std::string path;
    /// A generator, or a file's reader with its overrides.
    std::optional<Spec> reader;
    /// For a file that has no frame rate of its own, if it is not to take the timeline's.
    std::optional<std::string> rate;
    std::string reel;
    bool is_black = false;
    /// It lasts as long as it is needed, as a still does.
    bool is_endless = false;

    /// These are as last seen, or as a list gave them.
    std::optional<Span> extent;
    bool drop_frame = false;
    bool has_pictures = true;
    std::optional<int> channels;

    /// What another program wrote and we only hand back, as a JSON object.
    std::string foreign;

    friend bool operator==(const Medium&, const Medium&) = default;
};

struct Step {
    Id id{};
    Spec spec;
    bool bypassed = false;
    /// On the output or a delivery: clips may set its keyed parameters for their own time.
    bool per_clip = false;

    friend bool operator==(const Step&, const Step&) = default;
};

struct Transition {
    /// Sound takes a dissolve at constant amplitude, and `power` at constant power.
    enum class Kind { dissolve, wipe, power };

    Kind kind = Kind::dissolve;
    /// Frames on each side of the cut.
    std::int64_t before = 0;
    std::int64_t after = 0;
    /// A wipe's number in SMPTE ST 258.
    int pattern = 1;
    std::string foreign;

    [[nodiscard]] std::int64_t length() const { return before + after; }
    friend bool operator==(const Transition&, const Transition&) = default;
};

struct Clip {
    Id id{};
    Id medium{};
    /// Shared by clips that are selected together.
    Id link{};
    /// Empty for that of its medium.
    std::string name;
    std::int64_t start = 0;
    std::int64_t length = 0;
    /// The source time at its start. In reverse, the first frame shown is the one before it.
    Rational in;
    Rational speed{1};
    bool enabled = true;

    /// From the clip that ends here, or else from what lies under the track.
    std::optional<Transition> head;
    /// Only where no clip follows at once.
    std::optional<Transition> tail;

    /// The keys of these two count the medium's frames from its first.
    Spec conform{conforming_step, {}};
    std::vector<Step> steps;
    /// The keys of these two count from the clip's start. Tunings go by step, then parameter.
    std::map<Id, std::map<std::string, Curve>> tunings;
    Curve gain_db;
    signal::Routing routing;
    std::string foreign;

    [[nodiscard]] std::int64_t end() const { return start + length; }
    [[nodiscard]] Span span() const { return {start, end()}; }
    [[nodiscard]] Rational source_at(Rational record) const {
        return in + ((record - start) * speed);
    }
    /// The source frame on show at a record time.
    [[nodiscard]] std::int64_t frame_at(Rational record) const {
        return speed < 0 ? source_at(record).ceil() - 1 : source_at(record).floor();
    }
    /// The source frames that some record frames show.
    [[nodiscard]] Span frames_for(Span record) const;

    friend bool operator==(const Clip&, const Clip&) = default;
};

struct Track {
    enum class Kind { video, sound };

    Kind kind = Kind::video;
    /// Empty for V1, A1 and so on.
    std::string name;
    bool muted = false;
    bool solo = false;
    std::string foreign;
    /// In order of time, and never overlapping.
    std::vector<Clip> clips;

    [[nodiscard]] bool is_video() const { return kind == Kind::video; }
    /// The first clip that ends after the frame.
    [[nodiscard]] std::size_t index_from(std::int64_t frame) const;
    /// Null in a gap.
    [[nodiscard]] const Clip* clip_at(std::int64_t frame) const;

    friend bool operator==(const Track&, const Track&) = default;
};

struct Marker {
    Id id{};
    std::int64_t frame = 0;
    std::int64_t length = 0;
    /// In lower case.
    std::string colour = "green";
    std::string note;
    std::string foreign;

    friend bool operator==(const Marker&, const Marker&) = default;
};

struct Delivery {
    Id id{};
    std::string name;
    /// Absolute.
    std::string path;
    /// They follow those of the output.
    std::vector<Step> steps;
    /// Left out, it goes by the path's extension.
    std::optional<Spec> sink;
    /// In record time; left out for all.
    std::optional<Span> range;
    signal::Routing routing;

    friend bool operator==(const Delivery&, const Delivery&) = default;
};

/// A QC event that the user has let pass. It holds only while the event stays as it was.
struct Acceptance {
    /// That whose chain was checked; none for the plain output.
    Id delivery{};
    std::string type;
    Span frames;
    /// Its words and figures. Left out, any will do.
    std::string finding;
    std::string note;

    friend bool operator==(const Acceptance&, const Acceptance&) = default;
};

struct Quality {
    /// The meter, with its profile and channels.
    Spec meter{"qc", {}};
    std::vector<Acceptance> accepted;

    friend bool operator==(const Quality&, const Quality&) = default;
};

struct Project {
    std::string name;
    /// These two come with the first clip. Depth and chroma sampling play no part: a programme has
    /// the finest of its clips'.
    std::optional<Rational> rate;
    std::optional<PictureFormat> picture;
    int sound_rate = 48000;
    Timecode start;

    std::vector<Medium> bin;
    /// Until there is a timeline, the programme is this medium just as it is.
    Id sole{};
    /// Video first, from the lowest up; then sound.
    std::vector<Track> tracks;
    /// In order of time.
    std::vector<Marker> markers;
    std::vector<Step> steps;
    std::vector<Delivery> deliveries;
    Quality quality;
    std::string foreign;

    [[nodiscard]] std::int64_t length() const;
    [[nodiscard]] int count_of(Track::Kind kind) const;
    /// "V1", "A2"
    [[nodiscard]] std::string track_label(int track) const;
    /// A solo silences the other tracks of its kind.
    [[nodiscard]] bool plays(const Track& track) const;
    [[nodiscard]] std::string name_of(const Clip& clip) const;

    friend bool operator==(const Project&, const Project&) = default;
};

/// Null if there is none.
template <typename Items> auto* find(Items& items, Id id) {
    const auto found = std::ranges::find(items, id, [](const auto& item) { return item.id; });
    return found == items.end() ? nullptr : &*found;
}
const Clip* find_clip(const Project& project, Id id);
Clip* find_clip(Project& project, Id id);
/// -1 if there is none.
int track_of(const Project& project, Id clip);
/// The clip whose picture is on top at a frame, or null.
const Clip* clip_on_show(const Project& project, std::int64_t frame);
/// With every clip that is linked to one of them.
Ids with_linked(const Project& project, const Ids& clips);
/// Every clip's start and end, in order and once each.
std::vector<std::int64_t> edit_points(const Project& project);

/// The bin by ID, for work on every clip.
std::map<Id, const Medium*> bin_index(const Project& project);

/// Gives IDs that a project does not have yet.
class IdSource {
public:
    explicit IdSource(const Project& project);
    Id operator()() { return Id{++last_}; }

private:
    std::int64_t last_ = 0;
};

/// Throws a Failure if the project breaks a rule above or a limit.
void check(const Project& project);

} // namespace bp::project
