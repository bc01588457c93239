#include "graph/builder.hpp"

#include "base/numbered_name.hpp"
#include "base/text.hpp"
#include "graph/codecs.hpp"
#include "graph/streams.hpp"
#include "graph/trim.hpp"
#include "transport/carriage.hpp"

extern "C" {
#include <libavutil/mem.h>
#include <libavutil/murmur3.h>
}

#include <fmt/core.h>

#include <cstring>
#include <sys/stat.h>
#include <unistd.h>

namespace bp::graph {

namespace {

using Level = host::Notice::Level;

/// Stops a plugin that is never satisfied, or that adds itself as its own input.
constexpr int most_adapters = 4;
constexpr int deepest_nesting = 32;

NodeKey key_of(const NodePlan& plan, const host::Settings& settings) {
    std::string text;
    const auto add = [&text](std::string_view part) {
        text += std::to_string(part.size()) + ':';
        text += part;
    };
    add(plan.plugin->home.build);
    add(plan.plugin->kind + ' ' + plan.plugin->id);
    add(plan.file.empty() ? "" : plan.file + host::file_identity(plan.file));
    for (const auto& [id, setting] : settings) {
        add(id + '=' + setting.text);
        add(plan.plugin->parameter(id)->names_a_file() ? host::file_identity(setting.text) : "");
    }
    for (const NodeRef& input : plan.inputs) {
        add(bytes_of(input->key));
    }
    if (plan.wanted) {
        const FlatStream flat(*plan.wanted);
        for (const bp_record& record : std::span(flat.view().items, flat.view().count)) {
            add(record.id);
            add({static_cast<const char*>(record.data), record.size});
        }
    }
    const std::unique_ptr<AVMurMur3, decltype(&av_free)> hash(av_murmur3_alloc(), av_free);
    av_murmur3_init(hash.get());
    av_murmur3_update(hash.get(), reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
    NodeKey key;
    av_murmur3_final(hash.get(), key.data());
    return key;
}

void connect(Node& node, std::vector<NodeRef> inputs) {
    node.inputs = std::move(inputs);
    node.surroundings.inputs.clear();
    for (const NodeRef& input : node.inputs) {
        node.surroundings.inputs.push_back(input->output.get());
    }
}

void add_host_notes(Node& node, const NodePlan& plan) {
    if (plan.wanted) {
        node.adaptation = describe_change(node.inputs.front()->stream(), node.stream());
        node.notices.add({Level::note, "added to change " + node.adaptation});
    }
    for (const auto& [id, setting] : node.surroundings.settings) {
        if (setting.number && !setting.number->keys().empty() &&
            setting.number->keys().back().frame > node.stream().frames) {
            node.notices.add(
                {Level::note, fmt::format("{} has a key after the last frame, which is {}", id,
                                          node.stream().frames - 1)});
        }
    }
    const bool is_reader = node.inputs.empty() || (node.plugin->is_decoder() && !node.file.empty());
    const std::string assumed = is_reader ? describe_assumptions(node.stream()) : "";
    if (!assumed.empty()) {
        node.notices.add({Level::note, "not stated in the file, so assumed: " + assumed});
    }
}

/// Null if there is none for the stream's kind.
host::PluginRef decoder_for(const host::Registry& registry, const Stream& stream) {
    const std::string id =
        stream.format<RasterFormat>() ? "sdi-decode" : stream.kind_name() + "-decode";
    for (const host::PluginRef& step : registry.of_kind(BP_KIND_STEP)) {
        if (step->id == id) {
            return step;
        }
    }
    return nullptr;
}

/// A plugin that wants another kind of frame does not know which step would make it.
std::string advice_on(std::string_view why, const host::Registry& registry, const Stream& input) {
    const host::PluginRef decoder = decoder_for(registry, input);
    if (why.starts_with("it needs a transport stream")) {
        const bool has_pictures = decoder || input.format<PictureFormat>();
        return has_pictures
                   ? "; add the step dvb:output=stream before it, or read a file with --from ts"
                   : "; --from ts reads a file as one";
    }
    if (why.starts_with("it needs pictures") && decoder) {
        return fmt::format("; add the step {} before it", decoder->id);
    }
    if (why.ends_with("its input is data") && transport::Carriage::of(input)) {
        return "; a transport stream gives its pictures without --from ts or dvb's output=stream";
    }
    return "";
}

/// The code that reads a typed value, such as a standard's name, seldom knows its parameter.
std::string parameter_quoted_in(const std::string& why, const Spec& spec) {
    const std::vector<std::string> words = base::split(why, ' ');
    for (const auto& [key, text] : spec.values) {
        const bool is_named =
            std::ranges::count(words, key) + std::ranges::count(words, key + ':') > 0;
        if (!is_named && why.find('\'' + text + '\'') != std::string::npos) {
            return key + ": ";
        }
    }
    return "";
}

Failure with_advice(const Failure& failure, const host::Registry& registry, const NodePlan& plan) {
    if (plan.inputs.empty() || failure.cause() != Failure::Cause::refused) {
        return failure;
    }
    const std::string why = failure.what();
    return Failure::refused(parameter_quoted_in(why, plan.spec) + why +
                            advice_on(why, registry, plan.inputs.front()->stream()));
}

/// Decoding a raster loses nothing and has no choices, so it is done for those who need it.
bool needs_raster_decoded(const Failure& failure, const NodePlan& plan) {
    const std::string_view why = failure.what();
    const bool is_of_kind = why.find("its input is raster") != std::string_view::npos ||
                            why.ends_with("input has none");
    return is_of_kind && !plan.wanted && !plan.inputs.empty() &&
           plan.inputs.front()->stream().format<RasterFormat>();
}

/// Counts how deep nodes are being made inside the making of others, on this thread.
class Nesting {
public:
    Nesting() {
        if (depth_ == deepest_nesting) {
            throw Failure::refused(
                fmt::format("plugins add one another more than {} deep", deepest_nesting));
        }
        ++depth_;
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --depth_; }

private:
    static inline thread_local int depth_ = 0;
};

} // namespace

void check_readable(const std::string& path) {
    struct stat status{};
    if (stat(path.c_str(), &status) != 0 || access(path.c_str(), R_OK) != 0) {
        const int error = errno;
        // A name such as shot.%04d.png stands for a sequence, which only a reader can look for.
        if (error != ENOENT || !base::numbered_name(path)) {
            const char* why = error == ENOENT ? "there is no such file" : std::strerror(error);
            throw Failure::refused(why).in(path);
        }
    } else if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) {
        throw Failure::refused("it is a pipe or a device, and only files can be read").in(path);
    } else if (S_ISREG(status.st_mode) && status.st_size == 0) {
        throw Failure::refused("the file is empty").in(path);
    }
}

host::PluginRef built_in(const PluginPtr& plugin, const std::string& identity) {
    return std::make_shared<host::Plugin>(plugin->table(),
                                          host::Plugin::Home{"", identity, plugin});
}

void fetch_missing(Scheduler& scheduler, const Node& node, host::Call& call, Priority priority,
                   const std::stop_token& stop) {
    std::map<host::Need, Ticket> tickets;
    for (const host::Need& need : std::exchange(call.missing, {})) {
        tickets[need] = scheduler.request(node.inputs[need.input], need.task, priority);
    }
    for (const auto& [need, ticket] : tickets) {
        call.held[need] = ticket.wait(stop);
    }
}

NodeRef Builder::open(const Input& input) const {
    NodePlan plan{.spec = input.reader.value_or(Spec{}), .file = input.path};
    if (input.reader) {
        plan.plugin = engine_.registry.get(BP_KIND_SOURCE, input.reader->id);
        if (plan.plugin->uses_path() == input.path.empty()) {
            const char* why = input.path.empty() ? "it reads a file, and none is named"
                                                 : "it is a generator, and takes no file";
            throw Failure::refused(why).in(plan.plugin->id);
        }
    }
    if (!input.reader || !input.path.empty()) {
        check_readable(input.path);
    }
    if (!plan.plugin) {
        plan.plugin = best_for(BP_KIND_SOURCE, input.path, {});
    }
    if (!plan.plugin) {
        throw Failure::refused("no reader knows this kind of file").in(input.path);
    }
    if (input.rate && !plan.spec.get("rate")) {
        if (plan.plugin->parameter("rate") == nullptr) {
            throw Failure::refused("it has a frame rate of its own, and takes no other")
                .in(plan.plugin->id);
        }
        plan.spec.set("rate", *input.rate);
    }
    return make(std::move(plan));
}

NodeRef Builder::add(std::string_view kind, const Spec& spec, const NodeRef& input) const {
    return make({engine_.registry.get(kind, spec.id), spec, {input}});
}

NodeRef Builder::make(NodePlan plan) const {
    const Nesting nesting;
    NodePlan again = plan;
    if (plan.against) {
        const host::ParameterInfo* clip = plan.plugin->clip_parameter();
        if (clip == nullptr || plan.spec.get(clip->id)) {
            const char* why =
                clip == nullptr ? "it compares nothing" : "it already has a clip to compare with";
            throw Failure::refused(why).in(plan.plugin->id);
        }
        plan.spec.set(clip->id, "another probe point");
    }
    host::Settings settings = host::checked_settings(*plan.plugin, plan.spec);
    for (const auto& [id, curve] : plan.curves) {
        settings[id] = {curve.to_string(), curve};
    }
    if (plan.plugin->is_decoder() && plan.inputs.empty()) {
        plan.inputs = {packets_for(*this, plan)};
    }
    open_clips(plan, settings);
    const NodeKey key = key_of(plan, settings);
    const bool can_share = !plan.plugin->is_consumer();
    if (NodeRef existing = can_share ? engine_.find_node(key) : nullptr) {
        return existing;
    }
    auto node =
        std::make_shared<Node>(plan.plugin, std::move(settings), *engine_.pools, engine_.workers);
    node->key = key;
    node->file = plan.file;
    node->surroundings.log = &engine_.registry.log();
    node->surroundings.name = plan.plugin->id;
    connect(*node, plan.inputs);
    try {
        create(*node, plan);
        check_stream(*node);
    } catch (const Failure& failure) {
        if (needs_raster_decoded(failure, plan)) {
            again.inputs.front() = add(BP_KIND_STEP, {"sdi-decode", {}}, plan.inputs.front());
            return make(std::move(again));
        }
        // What an adapter refuses is told of the node that needed it.
        throw plan.wanted ? failure : with_advice(failure, engine_.registry, plan).in(node->name());
    }
    add_host_notes(*node, plan);
    // The plugins that it added may have been built again since it was last made.
    if (node->inputs.size() > plan.inputs.size()) {
        plan.inputs = node->inputs;
        node->key = key_of(plan, node->surroundings.settings);
    }
    node->surroundings.readings = can_share && !plan.plugin->is_own()
                                      ? engine_.readings_of(node->key)
                                      : std::make_shared<host::Readings>();
    return can_share ? engine_.share_node(node) : node;
}

void Builder::open_clips(NodePlan& plan, const host::Settings& settings) const {
    for (const host::ParameterInfo& parameter : plan.plugin->parameters) {
        const auto setting = settings.find(parameter.id);
        if (parameter.type != Type::clip || setting == settings.end()) {
            continue;
        }
        const bool is_given = plan.against && &parameter == plan.plugin->clip_parameter();
        NodeRef clip = is_given ? plan.against : open({.path = setting->second.text});
        plan.inputs.push_back(plan.clip_frames ? trim(*this, clip, *plan.clip_frames) : clip);
    }
}

void Builder::create(Node& node, const NodePlan& plan) const {
    const host::Plugin& plugin = *node.plugin;
    std::map<std::pair<std::string, int>, int> added;
    host::Call::Setup setup{.path = plan.staged_file.empty() ? plan.file : plan.staged_file};
    setup.wanted = plan.wanted ? std::make_unique<host::Output>(*plan.wanted) : nullptr;
    setup.add_input = [&](const std::string& step, int input) {
        if (!added.contains({step, input})) {
            std::vector<NodeRef> inputs = node.inputs;
            inputs.push_back(
                make(step_or_codec(engine_.registry, Spec::parse(step), node.inputs.at(input))));
            connect(node, inputs);
            added[{step, input}] = static_cast<int>(inputs.size()) - 1;
        }
        return added.at({step, input});
    };
    host::Call call(node.surroundings, Task{});
    call.setup = &setup;
    call.is_cancelled = [this] { return stop_.stop_requested(); };

    for (std::map<int, int> adapters; !node.output;) {
        node.notices.clear();
        void* made = nullptr;
        const bp_status status = plugin.functions.create(plugin.self, &call, &made);
        if (status == BP_OK) {
            node.instance = host::own_instance(node.plugin, made);
        }
        if (const auto failure = call.failure_of(status)) {
            throw Failure(*failure);
        }
        if (status == BP_OK) {
            const Stream inherited = node.inputs.empty() ? Stream{} : node.inputs.front()->stream();
            node.output = std::make_unique<host::Output>(setup.declared.value_or(inherited));
            node.flags = setup.flags;
            return;
        }
        fetch_missing(engine_.scheduler, node, call, Priority::viewer, stop_);
        for (const auto& [input, wanted] : std::exchange(setup.wishes, {})) {
            std::vector<NodeRef> inputs = node.inputs;
            if (input < 0 || input >= std::ssize(inputs) || ++adapters[input] > most_adapters) {
                throw Failure::failed(fmt::format("no form of input {} satisfies it", input));
            }
            inputs[input] = adapt(inputs[input], wanted);
            connect(node, inputs);
            call.held.clear();
        }
    }
}

NodeRef Builder::adapt(const NodeRef& input, const Stream& wanted) const {
    for (const host::PluginRef& plugin : engine_.registry.of_kind(BP_KIND_STEP)) {
        if (plugin->is_adapter()) {
            return make({.plugin = plugin, .inputs = {input}, .wanted = wanted});
        }
    }
    throw Failure::refused("its input must change (" + describe_change(input->stream(), wanted) +
                           "), and no plugin that does so is installed");
}

host::PluginRef Builder::best_for(std::string_view kind, const std::string& path,
                                  const std::vector<NodeRef>& inputs) const {
    constexpr int certain = 100;
    host::PluginRef best;
    int best_rank = 0;
    // A decoder may take a second to find that a file is not for it, so the likelier ones go first.
    std::vector<host::PluginRef> plugins = engine_.registry.of_kind(kind);
    if (kind == BP_KIND_SOURCE) {
        std::ranges::stable_sort(plugins, {}, [&](const host::PluginRef& plugin) {
            return std::pair(!plugin->claims_extension_of(path), plugin->is_decoder());
        });
    }
    for (const host::PluginRef& plugin : plugins) {
        if (best_rank >= certain) {
            break;
        }
        // Packets are of no use to whoever opens a file, unless they ask for them by name.
        const bool gives_packets = plugin->is_container() && kind == BP_KIND_SOURCE;
        const int ranked = plugin->uses_path() && !gives_packets ? rank(plugin, path, inputs) : 0;
        if (ranked > best_rank) {
            best = plugin;
            best_rank = ranked;
        }
    }
    return best;
}

int Builder::rank(const host::PluginRef& plugin, const std::string& path,
                  const std::vector<NodeRef>& inputs, const std::optional<Stream>& wanted) const {
    if (plugin->is_decoder()) {
        const int found = container_to_read(*this, *plugin, path).rank;
        if (found == 0 || plugin->functions.rank == nullptr) {
            return found;
        }
    }
    if (plugin->functions.rank == nullptr) {
        constexpr int rank_of_an_extension = 50;
        return plugin->claims_extension_of(path) ? rank_of_an_extension : 0;
    }
    Node stand_in(plugin, host::default_settings(*plugin), *engine_.pools, engine_.workers);
    connect(stand_in, inputs);
    host::Call::Setup setup{.path = path};
    setup.wanted = wanted ? std::make_unique<host::Output>(*wanted) : nullptr;
    host::Call call(stand_in.surroundings, Task{});
    call.setup = &setup;
    return plugin->functions.rank(plugin->self, &call);
}

NodeRef as_pictures(const Builder& builder, const NodeRef& node) {
    if (node->stream().format<PictureFormat>()) {
        return node;
    }
    const host::PluginRef decoder = decoder_for(builder.engine().registry, node->stream());
    if (!decoder) {
        return nullptr;
    }
    // A raster may hold a composite signal.
    const NodeRef decoded = builder.add(BP_KIND_STEP, {decoder->id, {}}, node);
    return node->stream().format<RasterFormat>() && decoded->stream().format<CompositeFormat>()
               ? as_pictures(builder, decoded)
               : decoded;
}

} // namespace bp::graph
