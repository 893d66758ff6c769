using static RadioTools.ReportCell;

namespace RadioTools.Nivis;

/// <summary>One check of a sensor board's behaviour.</summary>
internal sealed record BoardCheckFact(string Name, bool? Passed, string Detail) : Fact
{
    public override Contact Contact => Passed is true ? Contact.Answered : Contact.NotAsked;

    public override IEnumerable<Finding> Findings =>
        Passed switch
        {
            true => [],
            false => [Finding.Problem($"{Html.Words(Name)}: {Detail}.")],
            null => [Finding.Gap($"{Html.Words(Name)}: {Detail}.")],
        };

    public override ReportCell[] Cells =>
        [State("Check", Name), YesOrNo("Passed", Passed), new("Detail", WithoutPort(Detail))];
}
