namespace RadioTools.Tests;

public class HandoverTableTests
{
    public static TheoryData<string> Jobs => [.. HandoverTable.Rows.Select(row => row.Job)];

    [Theory]
    [MemberData(nameof(Jobs))]
    public void A_job_keeps_to_its_air_time(string job)
    {
        var row = HandoverTable.Rows.Single(row => row.Job == job);
        Assert.InRange(row.Measure(row.Nodes), 1, row.Floor ?? row.Target);
    }
}
