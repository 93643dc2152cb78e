using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace MemberValidator.OptIn;

internal static class PrivateRoots
{
    /// <summary>Accepts what the system does, and a certificate for the right host whose chain ends at a root in the PEM file.</summary>
    public static RemoteCertificateValidationCallback In(string file) => (_, certificate, offered, errors) =>
    {
        if (errors != SslPolicyErrors.RemoteCertificateChainErrors || certificate is not X509Certificate2 server || offered is null)
            return errors == SslPolicyErrors.None;

        using var chain = new X509Chain { ChainPolicy = offered.ChainPolicy.Clone() };
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.ImportFromPemFile(file);

        // A private authority seldom publishes a revocation list.
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        return chain.Build(server);
    };
}
