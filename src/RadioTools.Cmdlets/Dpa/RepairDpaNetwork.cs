using RadioTools.Dpa;

namespace RadioTools.Cmdlets;

[Cmdlet(VerbsDiagnostic.Repair, "DpaNetwork", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.High)]
[OutputType(typeof(DpaRepairResult))]
public sealed class RepairDpaNetwork : DpaCmdlet
{
    [Parameter]
    [ValidateRange(0, 7)]
    public int TxPower { get; set; } = DpaRouting.FullPower;

    [Parameter]
    [ValidateRange(0, DpaAddress.LastNode)]
    public int? MaxAddress { get; set; }

    private protected override void Process(DpaClient client)
    {
        var plan = new DpaInspection(client, Job, MaxAddress).Run();
        if (!plan.HasWork)
        {
            WriteAll(plan.Findings);
            return;
        }

        var txPower = Has(nameof(TxPower)) ? TxPower : client.Routing.TxPower;
        var heading = $"Repair the network of {client.Link.Settings.Name}:";
        var steps = string.Join($"{Environment.NewLine}  ", plan.Steps(txPower).Prepend(heading));
        if (ShouldProcess(steps, $"{steps}{Environment.NewLine}Go on?", "Confirm", out var reason))
        {
            const string Advice = "Only some of its steps may have been taken. Run it again: it looks afresh.";
            WarnIfStopped(client, Advice, () => WriteAll(new DpaRepair(client, Job, plan).Run(txPower)));
            return;
        }

        if (reason != ShouldProcessReason.WhatIf)
        {
            plan.Decline();
        }

        WriteAll(plan.Findings);
    }
}
