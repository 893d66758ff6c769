using RadioTools.Dpa;
using RadioTools.Wavecard;

namespace RadioTools.Tests;

internal sealed record SoakResult(int Exchanges, int Failed, int Wrong, int RepeatedWrites);

/// <summary>Exchanges whose right answers are known, over a link with every fault and with restarts.</summary>
internal static class Soak
{
    public static readonly string[] Simulators = ["dpa", "wavecard", "nivis-board", "avisaro"];

    private const int ExchangesPerRestart = 500;
    private const int ExchangesPerReconnect = 200;
    private const string EchoingCard = "011804C0004F";

    /// <param name="hasBadAdapter">The line echoes, is lost now and then, and comes back with an old answer.</param>
    public static SoakResult Run(
        string simulator,
        int exchanges,
        int seed,
        double corrupt = 0.02,
        bool hasBadAdapter = false
    )
    {
        using var rig = new Rig(simulator);
        var step = StepOf(rig);
        (string, object)[] faults =
        [
            ("seed", seed),
            ("drop", 0.02),
            ("corrupt", corrupt),
            ("duplicate", 0.02),
            ("delay", 1500),
            ("delayRate", 0.01),
            ("lineEcho", hasBadAdapter),
            ("staleAnswer", hasBadAdapter),
        ];
        foreach (var (name, value) in faults)
        {
            rig.Fault(name, value);
        }

        var random = new Random(seed);
        var (failed, wrong, repeated) = (0, 0, 0);
        for (var i = 0; i < exchanges; i++)
        {
            if (random.Next(ExchangesPerRestart) == 0)
            {
                rig.Simulator.Run(random.Next(1, 50), rig.Simulator.Device.Restart);
            }

            if (hasBadAdapter && random.Next(ExchangesPerReconnect) == 0)
            {
                rig.Replug();
            }

            var before = Effects(rig);
            var isRight = true;
            failed += Job.Succeeds(() => isRight = step(i)) ? 0 : 1;
            wrong += isRight ? 0 : 1;
            repeated += Effects(rig) - before > 1 ? 1 : 0;
        }

        return new(exchanges, failed, wrong, repeated);
    }

    /// <summary>Makes the exchange with the given number, and tells whether its answer was right.</summary>
    public static Func<int, bool> StepOf(Rig rig) =>
        rig.Port.Protocol switch
        {
            "Dpa" => DpaStep(rig),
            "Wavecard" => WavecardStep(rig),
            "Nivis" => NivisStep(rig),
            _ => AvisaroStep(rig),
        };

    // A Nivis write is repeated under its id, as the manual demands, so there a second copy is no fault.
    private static long Effects(Rig rig) =>
        rig.Port.Protocol switch
        {
            "Wavecard" => (long)rig.State("Heard", EchoingCard)!,
            "Nivis" => 0,
            _ => rig.Simulator.Writes,
        };

    private static Func<int, bool> DpaStep(Rig rig)
    {
        foreach (var node in new[] { 0, 1 })
        {
            new DpaMemory(rig.Dpa, node, DpaPeripheral.EEPROM).Write(
                Job.None,
                0,
                [.. Enumerable.Range(100 * node, 64).Select(value => (byte)value)]
            );
        }

        bool Pulses(int node) => rig.Dpa.Ask(Job.None, node, DpaPeripheral.LEDR, "Pulse").Name == "LEDR.Pulse";
        bool Reads(int node, int address)
        {
            var arguments = new Arguments { ["Address"] = address, ["Length"] = 1 };
            return rig.Dpa.Ask(Job.None, node, DpaPeripheral.EEPROM, "Read", arguments).Data[0]
                == (100 * node) + address;
        }

        // Reads of different blocks follow each other, so that a copy of one answer could pass for the next.
        return i =>
            (i % 6) switch
            {
                0 or 1 or 2 => Reads(0, i % 61),
                3 or 4 => Reads(1, i % 61),
                _ => Pulses(i / 6 % 2),
            };
    }

    private static Func<int, bool> WavecardStep(Rig rig)
    {
        (string Name, int Value)[] known =
        [
            ("AwakeningPeriod", 1000),
            ("RadioUserTimeout", 2000),
            ("MulticastGroup", 255),
        ];
        bool ComesBack(byte[] payload) =>
            payload.SameAs(rig.Wavecard.Radio.Call(Job.None, new(EchoingCard, [], payload))[0].Payload);
        bool Reads((string Name, int Value) parameter) =>
            Equals(rig.Wavecard.Card.Read(Job.None, WavecardParameters.Find(parameter.Name)).Value, parameter.Value);
        return i => i % 5 >= 3 ? ComesBack([0x70, .. i.ToBigEndian(3)]) : Reads(known[i % 5]);
    }

    private static Func<int, bool> NivisStep(Rig rig)
    {
        double[] known = [21.5, 48.25, 1013.2];
        return i =>
            i % 4 == 3
                ? rig.Nivis.Board.Write(Job.None, [(4, i.ToBigEndian(4))]).Count == 1
                : Equals(rig.Nivis.Board.Read(Job.None, [1 + (i % 4)])[0].Value, known[i % 4]);
    }

    // Handle 101 is open and 102 is not, so an answer that belongs to the other request shows.
    private static Func<int, bool> AvisaroStep(Rig rig) =>
        i =>
        {
            try
            {
                rig.Avisaro.Packets.Send(
                    Job.None,
                    [0x84, 0, (byte)(101 + (i % 2)), .. $"reading {i}".AsAscii()],
                    withCrc: true,
                    "data"
                );
                return i % 2 == 0;
            }
            catch (RadioException error) when (error.Subject is Avisaro.AvisaroPacket { ErrorCode: 28 })
            {
                return i % 2 == 1;
            }
        };
}
