using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace MemberValidator.Engine.Tests.Feedback;

/// <summary>SNS on loopback: it signs envelopes, and serves a certificate of its own making.</summary>
internal sealed class SnsStandIn : IAsyncDisposable
{
    public const string Topic = "arn:aws:sns:eu-west-1:123456789012:bounces";

    private readonly RSA _key = RSA.Create(2048);
    private readonly WebApplication _app;

    private SnsStandIn()
    {
        using var certificate = new CertificateRequest("CN=stand-in", _key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var pem = certificate.ExportCertificatePem();
        var builder = WebApplication.CreateSlimBuilder(["--urls=http://127.0.0.1:0", "--hostBuilder:reloadConfigOnChange=false"]);
        builder.Logging.ClearProviders();
        _app = builder.Build();
        _app.Run(http =>
        {
            Requests.Enqueue(http.Request.Path);
            http.Response.StatusCode = IsDown ? 500 : 200;
            return http.Response.WriteAsync(pem);
        });
    }

    public string Origin => _app.Urls.Single();

    public ConcurrentQueue<string> Requests { get; } = [];

    public bool IsDown { get; set; }

    public static async Task<SnsStandIn> StartAsync()
    {
        var standIn = new SnsStandIn();
        await standIn._app.StartAsync();
        return standIn;
    }

    /// <summary>The changes are made before it is signed.</summary>
    public SortedDictionary<string, string> Envelope(string message, string version = "2", params (string Name, string Value)[] changes)
    {
        var fields = new SortedDictionary<string, string>(StringComparer.Ordinal)
        {
            ["Type"] = "Notification",
            ["MessageId"] = $"{Guid.NewGuid()}",
            ["TopicArn"] = Topic,
            ["Message"] = message,
            ["Timestamp"] = $"{DateTime.UtcNow:O}",
        };
        foreach (var (name, value) in changes)
            fields[name] = value;

        var signed = Encoding.UTF8.GetBytes(string.Concat(fields.Select(field => $"{field.Key}\n{field.Value}\n")));
        var hash = version == "1" ? HashAlgorithmName.SHA1 : HashAlgorithmName.SHA256;
        fields["Signature"] = Convert.ToBase64String(_key.SignData(signed, hash, RSASignaturePadding.Pkcs1));
        (fields["SignatureVersion"], fields["SigningCertURL"]) = (version, $"{Origin}/signing.pem");
        return fields;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _key.Dispose();
    }
}
