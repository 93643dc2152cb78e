using System.Net;
using Microsoft.Extensions.Options;

namespace MemberValidator.Verification;

internal sealed class VerifierOptionsCheck : IValidateOptions<VerifierOptions>
{
    public ValidateOptionsResult Validate(string? name, VerifierOptions options)
    {
        var mistakes = Mistakes(options).Select(mistake => $"MemberValidator:Verifier:{mistake}.").ToList();
        return mistakes.Count == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(mistakes);
    }

    // No message quotes a vendor's setting, since a key may have been put in the wrong one.
    private static IEnumerable<string> Mistakes(VerifierOptions options)
    {
        if (!Enum.IsDefined(options.Provider))
            yield return "Provider must be Dns, AtData, FreshAddress or None";
        if (options.Timeout < TimeSpan.FromMilliseconds(10) || options.Timeout > TimeSpan.FromMinutes(5))
            yield return "Timeout must be from 10 milliseconds to 5 minutes, written like 00:00:05";
        if (options.MaxAge < TimeSpan.Zero || options.MaxAge > TimeSpan.FromDays(36_500))
            yield return "MaxAge must be from 0 to 36,500 days, written like 90.00:00:00";
        if (options.Concurrency is < 1 or > 256)
            yield return "Concurrency must be from 1 to 256";
        if (options.BreakDuration < TimeSpan.FromSeconds(1) || options.BreakDuration > TimeSpan.FromHours(1))
            yield return "BreakDuration must be from 1 second to 1 hour, written like 00:00:30";
        if (options.Sweep.Interval < TimeSpan.FromSeconds(1) || options.Sweep.Interval > TimeSpan.FromDays(30))
            yield return "Sweep:Interval must be from 1 second to 30 days, written like 00:15:00";
        if (options.Sweep.DailyBudget < 0)
            yield return "Sweep:DailyBudget must not be negative";
        foreach (var server in options.Dns.Servers.Where(server => !IPEndPoint.TryParse(server ?? "", out _)))
            yield return $"Dns:Servers has \"{server}\", which is not an IP address with an optional port, like 127.0.0.1:5353";

        if (options.Provider == VerifierProvider.AtData)
        {
            if (!IsWebAddress(options.AtData.BaseUrl))
                yield return "AtData:BaseUrl must be an http or https URL with no query";
            if (string.IsNullOrWhiteSpace(options.AtData.ApiKey))
                yield return "AtData:ApiKey must be set when the provider is AtData";
        }

        if (options.Provider == VerifierProvider.FreshAddress)
        {
            if (!IsWebAddress(options.FreshAddress.BaseUrl))
                yield return "FreshAddress:BaseUrl must be an http or https URL with no query";
            if (string.IsNullOrWhiteSpace(options.FreshAddress.Company))
                yield return "FreshAddress:Company must be set when the provider is FreshAddress";
            if (string.IsNullOrWhiteSpace(options.FreshAddress.Contract))
                yield return "FreshAddress:Contract must be set when the provider is FreshAddress";
        }
    }

    private static bool IsWebAddress(Uri? url) => url is { IsAbsoluteUri: true, Scheme: "http" or "https", Query: "" };
}
