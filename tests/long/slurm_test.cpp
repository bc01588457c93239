// backporch farm on a Slurm of one node, which the tests start on the loopback address.
#include "support/farm.hpp"
#include "support/matchers.hpp"

#include <fmt/core.h>

#include <list>
#include <netinet/in.h>
#include <pwd.h>
#include <sys/socket.h>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

int free_port() {
    const int probe = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    auto* plain = reinterpret_cast<sockaddr*>(&address);
    const bool is_found = bind(probe, plain, size) == 0 && getsockname(probe, plain, &size) == 0;
    close(probe);
    if (!is_found) {
        throw std::runtime_error("no port is free");
    }
    return ntohs(address.sin_port);
}

/// The daemons listen on the address of the machine's own name.
bool is_named_for_the_loopback() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return read_file("/etc/hosts").find(name.data()) != std::string::npos &&
           run({"getent", "ahostsv4", name.data()}).out.starts_with("127.");
}

constexpr const char* slurm_settings = R"(ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={2}
SlurmdPort={3}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={1}
SlurmdUser={1}
AuthInfo=socket={0}/munge.socket
StateSaveLocation={0}/state
SlurmdSpoolDir={0}/spool
SlurmctldPidFile={0}/slurmctld.pid
SlurmdPidFile={0}/slurmd.pid
PlugStackConfig={0}/plugstack.conf
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES
)";

class Slurm : public testing::Test {
protected:
    void SetUp() override {
        ASSERT_TRUE(is_named_for_the_loopback())
            << "/etc/hosts must give the host name a loopback address";
        const std::string user = getpwuid(geteuid())->pw_name;
        // Munge wants everyone to be able to reach its socket.
        fs::permissions(home.path(), fs::perms::group_exec | fs::perms::others_exec,
                        fs::perm_options::add);
        fs::create_directory(home / "state");
        fs::create_directory(home / "spool");
        write_file(home / "slurm.conf", fmt::format(slurm_settings, home.path().string(), user,
                                                    free_port(), free_port()));
        ASSERT_EQ(run({"/usr/sbin/mungekey", "--keyfile", home / "munge.key"}).status, 0);
        daemons.emplace_front(Arguments{"/usr/sbin/munged", "--foreground", "--key-file",
                                        home / "munge.key", "--socket", home / "munge.socket",
                                        "--pid-file", home / "munge.pid", "--seed-file",
                                        home / "munge.seed"});
        await("munged", [&] { return fs::exists(home / "munge.socket") || has_lost_a_daemon(); });
        daemons.emplace_front(on_cluster({"/usr/sbin/slurmctld", "-D"}));
        daemons.emplace_front(on_cluster({"/usr/sbin/slurmd", "-D", "-N", "localhost"}));
        await("the node", [&] {
            return has_lost_a_daemon() ||
                   run(on_cluster({"sinfo", "-h", "-o", "%t"})).out == "idle\n";
        });
        ASSERT_FALSE(has_lost_a_daemon());
    }

    void TearDown() override {
        if (!has_lost_a_daemon()) {
            run(on_cluster({"scancel", "--partition=all"}));
            await_an_empty_queue();
        }
        for (Process& daemon : daemons) {
            daemon.send(SIGTERM);
            const std::string said = daemon.wait().err;
            std::cerr << (HasFailure() ? said : "");
        }
    }

    [[nodiscard]] bool has_lost_a_daemon() const {
        return std::ranges::any_of(daemons, &Process::has_ended);
    }
    void await_an_empty_queue() const {
        await("an empty queue", [&] { return run(on_cluster({"squeue", "-h"})).out.empty(); });
    }
    [[nodiscard]] Arguments on_cluster(const Arguments& command) const {
        return Arguments{"env", "-C", scratch.path(), "SLURM_CONF=" + home / "slurm.conf"} +
               command;
    }
    [[nodiscard]] Arguments farm(const std::string& command, const Arguments& arguments) const {
        return on_cluster(Arguments{program_path(), "farm", command, "--with", "slurm"} +
                          arguments);
    }

    Scratch home;
    Scratch scratch;
    std::list<Process> daemons;
};

TEST_F(Slurm, RendersAsOneMachineDoesAfterAKillAndAnInterrupt) {
    const std::string name = "a b'\"\n{} $(x) %a 1.mkv";
    ASSERT_EQ(backporch(Arguments{"render", "-o", scratch / "one.mkv"} + slow_render).status, 0);
    const Arguments call = farm("render", Arguments{"-o", name} + in_six_pieces + slow_render);
    const fs::path work = scratch / ('.' + name + ".farm");

    Process interrupted(call);
    await("a piece", [&] { return pieces_in(work) > 0; });
    interrupted.send(SIGINT);
    EXPECT_EQ(interrupted.wait().status, 128 + SIGINT);
    await_an_empty_queue();
    EXPECT_LT(pieces_in(work), 5);

    Process killed(call);
    kill(halt_a_job(work), SIGKILL);
    const Outcome outcome = killed.wait();
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("1 piece was not made"), HasSubstr("signal 9")));
    EXPECT_FALSE(fs::exists(scratch / name));

    EXPECT_THAT(run(call).err, HasSubstr("5 of 6 pieces are done already"));
    EXPECT_TRUE(read_file(scratch / name) == read_file(scratch / "one.mkv"));
    EXPECT_THAT(scratch.names(), ElementsAre(name, "one.mkv"));
}

TEST_F(Slurm, SaysWhyItEndedOrRefusedAJob) {
    const Arguments call =
        farm("render", Arguments{"-o", "100%a.mkv"} + in_six_pieces + slow_render);
    const Outcome refused = run(Arguments{"env", "SBATCH_PARTITION=none"} + call);
    EXPECT_EQ(refused.status, 3);
    EXPECT_THAT(refused.err, HasSubstr("invalid partition"));

    Process cancelled(call);
    halt_a_job(scratch / ".100%a.mkv.farm");
    run(on_cluster({"scancel", "--partition=all"}));
    EXPECT_THAT(cancelled.wait().err, AllOf(HasSubstr("not made"), HasSubstr("CANCELLED")));
}

TEST_F(Slurm, ChecksABatchAsOneMachineDoes) {
    const Arguments files{"-a\\ $(x).mov", "b\n.mov", ":::"};
    ffmpeg({"-f", "lavfi", "-i", "color=black:s=64x64:d=0.4", scratch / files[0]});
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=64x64:d=0.4", scratch / files[1]});
    const Outcome one =
        run(on_cluster(Arguments{program_path(), "qc", "--json", "-o", "one.csv", "--"} + files));
    const Outcome many =
        run(farm("qc", Arguments{"--json", "--threads", "2", "-o", "a\\ll.csv", "--"} + files));
    EXPECT_EQ(many.status, 2);
    EXPECT_EQ(many.out, one.out);
    EXPECT_EQ(many.err, one.err);
    EXPECT_EQ(read_file(scratch / "a\\ll.csv"), read_file(scratch / "one.csv"));
}

} // namespace
} // namespace bp::test
