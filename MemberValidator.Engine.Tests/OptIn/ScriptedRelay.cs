using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace MemberValidator.Testing;

/// <summary>A message as it came over the wire: its MAIL and RCPT commands, and its text.</summary>
public sealed record RelayedMail(string MailCommand, string RcptCommand, string Data)
{
    public string Recipient => RcptCommand.Split('<', '>')[1];
}

/// <summary>An SMTP server on loopback that offers and replies whatever it is told to. The benchmarks compile this file too.</summary>
public sealed class ScriptedRelay : IDisposable
{
    public const string Ok = "250 2.0.0 Ok";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();

    public ScriptedRelay()
    {
        _listener.Start();
        Settings = ["Mail:Smtp:Host=127.0.0.1", $"Mail:Smtp:Port={((IPEndPoint)_listener.LocalEndpoint).Port}"];
        _ = Task.Run(async () =>
        {
            while (true)
                _ = TalkAsync(await _listener.AcceptSocketAsync(_stop.Token));
        });
    }

    /// <summary>Under <c>MemberValidator</c>.</summary>
    public string[] Settings { get; }

    public string[] Extensions { get; init; } = ["PIPELINING", "8BITMIME", "ENHANCEDSTATUSCODES"];

    public string AtRcpt { get; set; } = Ok;

    public string AfterData { get; set; } = Ok;

    /// <summary>Awaited after a message has arrived and before it is answered.</summary>
    public Func<RelayedMail, Task> BeforeReply { get; set; } = _ => Task.CompletedTask;

    public ConcurrentQueue<string> Commands { get; } = new();

    public ConcurrentQueue<RelayedMail> Accepted { get; } = new();

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task TalkAsync(Socket socket)
    {
        socket.NoDelay = true;
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        using var reader = new StreamReader(stream);
        var (mail, rcpt) = ("", "");
        await SayAsync("220 relay.test ESMTP");
        while (await reader.ReadLineAsync(_stop.Token) is { } command)
        {
            Commands.Enqueue(command);
            var verb = command.Split(' ')[0];
            (mail, rcpt) = (verb == "MAIL" ? command : mail, verb == "RCPT" ? command : rcpt);
            await SayAsync(verb switch
            {
                "EHLO" => string.Concat(Extensions.Prepend("relay.test").Select(line => $"250-{line}\r\n")) + "250 HELP",
                "RCPT" => AtRcpt,
                "DATA" => await ReceiveAsync(),
                "QUIT" => "221 2.0.0 Bye",
                _ => Ok,
            });
        }

        ValueTask SayAsync(string reply) => stream.WriteAsync(Encoding.UTF8.GetBytes($"{reply}\r\n"), _stop.Token);

        async Task<string> ReceiveAsync()
        {
            await SayAsync("354 Go ahead");
            var data = new StringBuilder();
            while ((await reader.ReadLineAsync(_stop.Token) ?? throw new EndOfStreamException()) is not "." and var line)
                data.Append(line).Append('\n');

            var (message, reply) = (new RelayedMail(mail, rcpt, data.ToString()), AfterData);
            await BeforeReply(message);
            if (reply == Ok)
                Accepted.Enqueue(message);
            return reply;
        }
    }
}
