using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MimeKit;
using SmtpServer;
using SmtpServer.Authentication;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace MemberValidator.Engine.Tests.OptIn;

/// <summary>A real SMTP server on loopback. Until it is started, its port is held and refuses connections.</summary>
public sealed class SmtpStandIn : MessageStore, IMailboxFilter, IAsyncDisposable
{
    private readonly Socket _placeholder = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly CancellationTokenSource _stop = new();
    private readonly IPEndPoint _endpoint;
    private Task _running = Task.CompletedTask;

    public SmtpStandIn()
    {
        _placeholder.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        _endpoint = (IPEndPoint)_placeholder.LocalEndPoint;
    }

    public string[] Settings => ["Mail:Smtp:Host=127.0.0.1", $"Mail:Smtp:Port={_endpoint.Port}"];

    /// <summary>Every message that was handed over, taken or not.</summary>
    public ConcurrentQueue<MimeMessage> Offered { get; } = new();

    public SmtpReplyCode AfterData { get; set; } = SmtpReplyCode.Ok;

    public bool RefusesSender { get; set; }

    /// <summary>If set, the server takes mail only from the user "news" with this password.</summary>
    public string? Password { get; init; }

    /// <summary>If set, the server offers STARTTLS, and takes a password only after it.</summary>
    public X509Certificate2? Certificate { get; init; }

    public bool TlsOnConnect { get; init; }

    /// <summary>For each of <see cref="Offered"/>, whether it came over TLS.</summary>
    public ConcurrentQueue<bool> WasEncrypted { get; } = new();

    public SmtpStandIn Start()
    {
        var services = new SmtpServer.ComponentModel.ServiceProvider();
        services.Add((IMessageStore)this);
        services.Add((IMailboxFilter)this);
        services.Add((IUserAuthenticator)new DelegatingUserAuthenticator((user, password) => user == "news" && password == Password));
        var options = new SmtpServerOptionsBuilder().ServerName("stand-in").Endpoint(each =>
        {
            each.Endpoint(_endpoint).IsSecure(TlsOnConnect)
                .AllowUnsecureAuthentication(Certificate is null).AuthenticationRequired(Password is not null);
            if (Certificate is not null)
                each.Certificate(Certificate);
        }).Build();
        _placeholder.Dispose();
        _running = new SmtpServer.SmtpServer(options, services).StartAsync(_stop.Token);
        return this;
    }

    public override Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
    {
        WasEncrypted.Enqueue(context.Pipe.IsSecure);
        Offered.Enqueue(MimeMessage.Load(new MemoryStream(buffer.ToArray()), cancellationToken));
        return Task.FromResult(new SmtpResponse(AfterData, "said the stand-in"));
    }

    public Task<bool> CanAcceptFromAsync(ISessionContext context, IMailbox from, int size, CancellationToken cancellationToken) =>
        Task.FromResult(!RefusesSender);

    public Task<bool> CanDeliverToAsync(ISessionContext context, IMailbox to, IMailbox from, CancellationToken cancellationToken) =>
        Task.FromResult(to.User != "nobody.here");

    public async ValueTask DisposeAsync()
    {
        _placeholder.Dispose();
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
