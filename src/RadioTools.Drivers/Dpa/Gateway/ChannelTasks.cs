using System.Net.Sockets;

namespace RadioTools.Dpa;

/// <summary>Lets our own threads wait for the tasks of a network client, within limits.</summary>
internal static class ChannelTasks
{
    /// <exception cref="TimeoutException">
    /// The limit has passed. The caller ends the task by closing its client.
    /// </exception>
    public static void Finish(this Task task, int limitMs, CancellationToken token = default)
    {
        if (Task.WaitAny([task], limitMs, token) < 0)
        {
            throw new TimeoutException($"no answer in {limitMs} ms");
        }

        task.GetAwaiter().GetResult();
    }

    /// <summary>A server's own words, to follow its code. They may repeat a secret that it refused.</summary>
    public static string Quote(string? words, Login login)
    {
        if (words is null or "")
        {
            return "";
        }

        var secrets = new[] { login.Token?.Trim(), login.Password }.Where(secret => secret is { Length: > 0 });
        var masked = secrets.Aggregate(words, (text, secret) => text.Replace(secret!, Secret.Mask));
        return $": '{Printable.Escape(UserFiles.Abridge(masked))}'";
    }

    /// <summary>The clients wrap a cause in several layers that say nothing.</summary>
    public static string CauseOf(Exception error) =>
        error.GetBaseException() switch
        {
            SocketException socket => socket.SocketErrorCode.ToString(),
            var cause => cause.Message.TrimEnd('.'),
        };
}
