using MemberValidator.Verification;
using Microsoft.Extensions.Options;

namespace MemberValidator.Engine.Tests.Verification;

public class VerifierOptionsTests
{
    [Theory]
    [InlineData("Provider", "Provider=9")]
    [InlineData("Timeout", "Timeout=5")]
    [InlineData("Timeout", "Timeout=00:00:00")]
    [InlineData("MaxAge", "MaxAge=-1")]
    [InlineData("Concurrency", "Concurrency=0")]
    [InlineData("BreakDuration", "BreakDuration=00:00:00")]
    [InlineData("Sweep:Interval", "Sweep:Interval=00:00:00")]
    [InlineData("Sweep:DailyBudget", "Sweep:DailyBudget=-1")]
    [InlineData("Dns:Servers", "Dns:Servers:0=resolver")]
    [InlineData("AtData:ApiKey", "Provider=AtData")]
    [InlineData("AtData:BaseUrl", "Provider=AtData", "AtData:ApiKey=k", "AtData:BaseUrl=http://127.0.0.1/?api_key=secret")]
    [InlineData("FreshAddress:Company", "Provider=FreshAddress", "FreshAddress:Contract=secret")]
    [InlineData("FreshAddress:Contract", "Provider=FreshAddress", "FreshAddress:Company=secret")]
    [InlineData("FreshAddress:BaseUrl", "Provider=FreshAddress", "FreshAddress:BaseUrl=secret")]
    public void Options_mistake_names_the_setting_and_quotes_no_secret(string setting, params string[] settings)
    {
        using var rig = new VerifierRig(new Dictionary<string, string>().With(settings));

        var error = Assert.Throws<OptionsValidationException>(() => rig.Services.GetRequiredService<IOptions<VerifierOptions>>().Value);

        Assert.Contains($"MemberValidator:Verifier:{setting} ", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    [Fact]
    public void Options_none_set_gives_the_dns_verifier()
    {
        using var rig = new VerifierRig([]);
        using var scope = rig.Services.CreateScope();

        Assert.Equal("Dns", scope.ServiceProvider.GetRequiredService<IEmailVerifier>().Name);
    }
}
