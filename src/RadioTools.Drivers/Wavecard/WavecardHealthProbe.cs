namespace RadioTools.Wavecard;

/// <summary>Asks each module how well it hears the card, and a meter for its battery flag.</summary>
internal sealed class WavecardHealthProbe(WavecardClient client) : HealthProbe(client)
{
    /// <summary>Below this raw level, the published jwavelib driver advises a repeater.</summary>
    private const int LeastRssi = 7;

    /// <summary>The WaveTherm handbook has the battery flag in bit 0 of the status, and jwavelib in bit 1.</summary>
    private const int PossibleBatteryFlags = 0b11;

    private const string SignalRemedy = "Move the module or its antenna, or reach it through a nearer repeater.";

    private readonly WavecardModules _modules = new(client);

    public override DeviceRef Accept(DeviceRef target)
    {
        if (target.Address is null)
        {
            return target is { IsLocal: true, Via.Count: 0 } ? target : throw Refuse("needs a module's radio address");
        }

        WavecardCall.CheckRoute(target.Via);
        return target with
        {
            Node = null,
            Address = WavecardAddress.Parse(target.Address),
            Via = [.. target.Via.Select(WavecardAddress.Parse)],
        };
    }

    public override IEnumerable<HealthFacts> Examine(
        Job job,
        IReadOnlyList<DeviceRef> targets,
        Func<Gauge, bool> isTooLow
    )
    {
        // With a silent card, the modules' silence would say nothing of them.
        var card = ExamineLocal(job, new(new()));
        for (var i = 0; i < targets.Count; i++)
        {
            var facts = new HealthFacts(targets[i]) { IsHub = targets[i].IsLocal };
            job.Report($"Checking {targets[i].Address ?? "the card"}", i, targets.Count);
            if (facts.IsHub)
            {
                facts.CopyContact(card);
            }
            else if (card.Answered is true)
            {
                facts.Gather(() => ExamineModule(job, facts));
            }
            else
            {
                facts.Gaps.Add("The card does not answer. Check its cable, power and baud rate.");
            }

            yield return facts;
        }
    }

    private static void NoteBattery(HealthFacts facts, WavecardReading reading)
    {
        if (reading.IsBatteryLow is not null || (reading.Status & PossibleBatteryFlags) == 0)
        {
            facts.IsBatteryLow = reading.IsBatteryLow ?? false;
            return;
        }

        facts.Gaps.Add(
            $"Its status 0x{reading.Status:X2} may mean a low battery; the bits of a {reading.Model} are not "
                + "published. Look the status up in the meter's handbook."
        );
    }

    private void ExamineModule(Job job, HealthFacts facts)
    {
        var (address, via) = (facts.Target.Address!, facts.Target.Via);
        using var turn = client.Link.Begin(job);
        using var reporting = client.Radio.ReportErrors(job, via);
        var (reply, _) = _modules.AskType(job, address, via, _modules.Attempts(job));
        var device = new WavecardDevice(address, via, reply.Payload!);
        facts.Answered = true;
        facts.Identity = address;
        facts.Signal = new(device.Signal, "%", WavecardApplication.ModuleSignalPercent(LeastRssi), SignalRemedy);
        if (WavecardMeter.Of(device.Type) is { } meter)
        {
            // Warnings about the values are beside the point here.
            var query = new MeterQuery(address, via) { Model = meter };
            NoteBattery(facts, new WavecardMeters(client, job with { Warnings = null }, query).Read()[0]);
        }
        else if (device.Type != WavecardApplication.CardType)
        {
            facts.Gaps.Add($"No published request reads the battery of a {device.Model}. Check it on site.");
        }
    }
}
