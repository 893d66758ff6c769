using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsDiagnostic.Repair, "DpaNetwork", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.High)]
[OutputType(typeof(DpaRepairResult))]
public sealed class RepairDpaNetwork : DpaCmdlet
{
    [Parameter]
    [ValidateRange(0, 7)]
    public int TxPower { get; set; } = 7;

    private protected override void Process(DpaClient client)
    {
        var plan = new DpaInspection(client, Job).Run();
        if (!plan.HasWork)
        {
            WriteAll(plan.Findings);
            return;
        }

        var heading = $"Repair the network of {client.Link.Settings.Name}:";
        var steps = string.Join($"{Environment.NewLine}  ", plan.Steps().Prepend(heading));
        if (ShouldProcess(steps, $"{steps}{Environment.NewLine}Go on?", "Confirm", out var reason))
        {
            const string Advice = "Only some of its steps may have been taken. Run it again: it looks afresh.";
            WarnIfStopped(client, Advice, () => WriteAll(new DpaRepair(client, Job, plan).Run(TxPower)));
            return;
        }

        if (reason != ShouldProcessReason.WhatIf)
        {
            plan.Decline();
        }

        WriteAll(plan.Findings);
    }
}
