using RadioTools.Wavecard;

namespace RadioTools.Tests;

/// <summary>The wall clock may be wrong, or be set at any moment.</summary>
public class WallClockTests
{
    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void A_line_and_a_restart_keep_their_order_across_a_step(int hours)
    {
        var (now, tick) = (SteadyTime.Uptime, TimeSpan.FromMilliseconds(1));
        var written = new JournalEntry(JournalEvent.Changed)
        {
            Time = DateTime.UtcNow.AddHours(hours),
            Station = Environment.MachineName,
            Uptime = now,
        };
        var line = JournalEntry.Parse(written.ToLine());

        Assert.False(line.IsBefore(now - tick));
        Assert.True(line.IsBefore(now + tick));
        Assert.False(line.IsBefore(null));
    }

    [Theory]
    [InlineData("Now", "2026-03-01", "2019-02-14", true)]
    [InlineData("Now", "2029-03-01", "2026-03-01", true)]
    [InlineData("Now", "2026-03-01", "2036-03-01", true)]
    [InlineData("Now", "2000-01-01", "2019-02-14", true)]
    [InlineData("Now", "2000-01-01", "2026-03-01", false)]
    [InlineData("Now", "2026-03-01 13:00", "2026-03-01 12:00", false)]
    [InlineData("Now+2500d", "2026-03-01", "2019-02-14", false)]
    public void A_computer_that_is_plainly_wrong_is_doubted(string clock, string meter, string computer, bool isDoubted)
    {
        static DateTime Date(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

        Assert.Equal(isDoubted, MeterClock.DoubtOf(clock, Date(meter), Date(computer)) is not null);
    }

    [Fact]
    public void In_1970_the_computer_is_blamed() =>
        Expect.Error(RadioErrorId.InvalidArgument, "This computer's clock says 1970", () =>
            MeterClock.Parse("Now", new(1970, 1, 1))
        );
}
