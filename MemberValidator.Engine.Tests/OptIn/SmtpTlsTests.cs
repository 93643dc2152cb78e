using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MemberValidator.Models;
using MemberValidator.OptIn;

namespace MemberValidator.Engine.Tests.OptIn;

public sealed class SmtpTlsTests : IDisposable
{
    private readonly X509Certificate2 _authority = NewAuthority();
    private readonly string _rootsFile = Path.GetTempFileName();

    public SmtpTlsTests() => File.WriteAllText(_rootsFile, _authority.ExportCertificatePem());

    public void Dispose()
    {
        _authority.Dispose();
        File.Delete(_rootsFile);
    }

    [Theory]
    [InlineData("StartTls", "sesame")]
    [InlineData("Auto", "sesame")]
    [InlineData("Auto", null)]
    [InlineData("Tls", "sesame")]
    public async Task Send_to_a_trusted_server_is_encrypted(string security, string? password)
    {
        using var certificate = Issue(_authority, IPAddress.Loopback);
        await using var smtp = new SmtpStandIn { Certificate = certificate, TlsOnConnect = security == "Tls", Password = password }.Start();

        var mail = await SendAsync(smtp, security, _rootsFile);

        Assert.Equal((MailStatus.Sent, null), (mail.Status, mail.LastError));
        Assert.Equal([true], smtp.WasEncrypted);
    }

    [Theory]
    [InlineData("StartTls", "no roots")]
    [InlineData("Auto", "no roots")]
    [InlineData("Tls", "another authority")]
    [InlineData("StartTls", "another host")]
    public async Task Send_to_a_server_that_cannot_prove_its_name_keeps_the_mail(string security, string fault)
    {
        using var other = NewAuthority();
        using var certificate = Issue(
            fault == "another authority" ? other : _authority, fault == "another host" ? IPAddress.Parse("192.0.2.1") : IPAddress.Loopback);
        await using var smtp = new SmtpStandIn { Certificate = certificate, TlsOnConnect = security == "Tls" }.Start();

        var mail = await SendAsync(smtp, security, fault == "no roots" ? "" : _rootsFile);

        Assert.Equal(MailStatus.Waiting, mail.Status);
        Assert.Contains("TLS", mail.LastError);
        Assert.Empty(smtp.Offered);
    }

    private static async Task<OutgoingMail> SendAsync(SmtpStandIn smtp, string security, string rootsFile)
    {
        string[] signIn = smtp.Password is null ? [] : ["Mail:Smtp:UserName=news", $"Mail:Smtp:Password={smtp.Password}"];
        await using var rig = await OptInRig.StartAsync(
            settings: [.. smtp.Settings, .. signIn, $"Mail:Smtp:Security={security}", $"Mail:Smtp:TrustedRootsFile={rootsFile}"]);
        await rig.SignUpAsync();
        await rig.RunAsync(MailSender.Kind);
        return Assert.Single(await rig.Host.AllAsync<OutgoingMail>());
    }

    private static X509Certificate2 NewAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    private static X509Certificate2 Issue(X509Certificate2 authority, IPAddress host)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test relay", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(host);
        request.CertificateExtensions.Add(names.Build());
        using var signed = request.Create(authority, authority.NotBefore, authority.NotAfter, [1]);
        using var withKey = signed.CopyWithPrivateKey(key);

        // Windows serves no certificate whose key is only in memory.
        return X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), password: null);
    }
}
