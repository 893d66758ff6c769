using RadioTools.Dpa;
using RadioTools.Wavecard;

namespace RadioTools.Tests;

/// <summary>An answer that comes twice, and honest answers that only look like that.</summary>
public class CopyTests
{
    private const string EchoingCard = "011804C0004F";

    private static readonly byte[] Counting = [.. Enumerable.Range(1, 216).Select(value => (byte)value)];
    private static readonly byte[] BlankButTheEnd = [.. new byte[200], .. Counting.Take(16)];

    [Theory]
    [InlineData("dpa", 0)]
    [InlineData("dpa", DpaAddress.Local)]
    [InlineData("dpa", 2)]
    [InlineData("dpa?variant=cdc", 0)]
    [InlineData("dpa?variant=spi", 0)]
    public void Each_block_of_memory_is_its_own(string simulator, int node)
    {
        foreach (var content in new[] { Counting, BlankButTheEnd })
        {
            using var rig = new Rig(simulator);
            var memory = new DpaMemory(rig.Dpa, node, DpaPeripheral.EEEPROM);
            memory.Write(rig.Job, 0, content);
            rig.Fault("duplicate", 1);
            Assert.Equal(content, memory.Read(rig.Job, 0, content.Length).Data);
        }
    }

    [Fact]
    public void A_copy_that_the_daemon_took_for_the_answer_is_found_out()
    {
        using var rig = new DaemonRig();
        var memory = new DpaMemory(rig.Dpa, 0, DpaPeripheral.EEEPROM);
        memory.Write(Job.None, 0, Counting);
        rig.Network.SetFault("duplicate", 1);
        Assert.Equal(Counting, memory.Read(Job.None, 0, Counting.Length).Data);
    }

    [Fact]
    public void Blocks_that_differ_and_a_repeated_request_cost_no_further_exchange()
    {
        using var rig = new Rig("dpa");
        var memory = new DpaMemory(rig.Dpa, 0, DpaPeripheral.EEEPROM);
        memory.Write(Job.None, 0, Counting);
        rig.Wait(20_000);
        memory.Read(rig.Job, 0, Counting.Length);
        rig.Dpa.ReadOs(rig.Job, 0);
        rig.Dpa.ReadOs(rig.Job, 0);
        Assert.Equal(6, rig.Sent(""));
    }

    [Fact]
    public void A_refused_write_does_not_get_the_success_of_the_one_before()
    {
        using var rig = new Rig("dpa?duplicate=1");
        void Write(byte address) => rig.Dpa.Send(rig.Job, DpaDraft.Create(0, DpaPeripheral.RAM, 1, [address, 7]));
        Write(0);
        Expect.Error(RadioErrorId.DeviceRejected, "", () => Write(200));
        Write(1);
    }

    [Fact]
    public void Each_frc_round_has_its_own_result()
    {
        using var rig = new Rig("dpa?nodes=4&duplicate=1");
        int Answering(int[] nodes)
        {
            var arguments = new Arguments
            {
                ["FrcCommand"] = 0x80,
                ["UserData"] = new byte[2],
                ["Nodes"] = nodes,
            };
            var round = rig.Dpa.Ask<DpaFrcResponse>(rig.Job, 0, DpaPeripheral.FRC, "SendSelective", arguments);
            return round.FrcData.Count(value => value != 0);
        }

        int[][] rounds =
        [
            [1],
            [1, 2, 3],
            [1, 2, 3],
            [4],
        ];
        Assert.Equal([1, 3, 3, 1], rounds.Select(Answering));
    }

    [Fact]
    public void A_late_copy_from_a_node_is_not_the_next_block()
    {
        using var rig = new Rig("dpa");
        new DpaMemory(rig.Dpa, 3, DpaPeripheral.EEPROM).Write(Job.None, 0, [11, 22]);
        DpaMessage Read(Job job, int address) =>
            rig.Dpa.Ask(job, 3, DpaPeripheral.EEPROM, "Read", new() { ["Address"] = address, ["Length"] = 1 });

        var first = Read(rig.Job, 0);
        rig.Port.Link.PauseUntil(rig.Job, rig.Dpa.Mesh.FreeAt);
        rig.Inject(first.Bytes, afterMs: 20);
        Assert.Equal([22], Read(rig.Job, 1).Data);
    }

    [Fact]
    public void A_frame_that_the_card_repeats_is_not_the_next_answer()
    {
        using var rig = new Rig("wavecard");
        WavecardFrame Call(byte value) => rig.Wavecard.Radio.Call(rig.Job, new(EchoingCard, [], [0x70, value]))[0];

        rig.Inject(Call(1).Bytes, afterMs: 500);
        Assert.Equal([0x70, 2], Call(2).Payload);
        Assert.Equal([0x70, 2], Call(2).Payload);
    }

    [Fact]
    public void A_repeated_frame_is_known_without_its_sync_byte()
    {
        using var rig = new Rig("wavecard");
        WavecardFrame Call(byte value) => rig.Wavecard.Radio.Call(rig.Job, new(EchoingCard, [], [0x70, value]))[0];

        rig.Inject(Call(1).Bytes[1..], afterMs: 500);

        Assert.Equal([0x70, 2], Call(2).Payload);
    }

    [Theory]
    [InlineData("avisaro")]
    [InlineData("avisaro?split=3")]
    public void A_doubled_text_is_not_the_next_commands(string simulator)
    {
        using var rig = new Rig(simulator);
        var disk = rig.Avisaro.Terminal.Run(rig.Job, "FSTAT?");
        rig.Fault("duplicate", 1);
        for (var i = 0; i < 5; i++)
        {
            Assert.Equal(disk, rig.Avisaro.Terminal.Run(rig.Job, "FSTAT?"));
            Assert.Equal($"word{i}", rig.Avisaro.Terminal.Run(rig.Job, $"ECHO word{i}").Trim());
        }
    }

    [Fact]
    public void A_doubled_packet_is_not_the_next_commands_on_a_line_with_no_wire_time()
    {
        using var rig = new Rig("avisaro");
        rig.Simulator.Device.Wire.IsPaced = false;
        rig.Fault("duplicate", 1);
        Assert.All(Enumerable.Range(0, 10).Select(Soak.StepOf(rig)), Assert.True);
    }
}
