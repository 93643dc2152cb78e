using MemberValidator.OptIn;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.Options;

namespace DummyHost;

public static class MailDefaults
{
    /// <summary>Makes mail work with no settings: it has a sender, and its links lead to this host.</summary>
    public static void AddMailDefaults(this WebApplicationBuilder builder)
    {
        builder.Services.PostConfigure<MailOptions>(options => options.From ??= "Dummy Host <news@example.org>");
        builder.Services.AddHostedService<OwnAddress>();
        builder.Services.AddSingleton<WrittenMail>();
    }

    // With port 0, the address is known only once the server listens.
    private sealed class OwnAddress(IServer server, IHostApplicationLifetime lifetime, IOptions<PublicLinkOptions> links) : IHostedService
    {
        public Task StartAsync(CancellationToken cancellationToken)
        {
            if (string.IsNullOrEmpty(links.Value.PublicUrl))
                lifetime.ApplicationStarted.Register(() => links.Value.PublicUrl = Find());
            return Task.CompletedTask;
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        private string Find()
        {
            var first = server.Features.Get<IServerAddressesFeature>()?.Addresses.FirstOrDefault();
            var address = BindingAddress.Parse(first ?? "http://localhost");
            var isAnyHost = address.IsUnixPipe || address.Host is "*" or "+" or "0.0.0.0" or "[::]";
            return $"{address.Scheme}://{(isAnyHost ? "localhost" : address.Host)}:{address.Port}";
        }
    }
}
