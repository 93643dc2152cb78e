using MemberValidator.Addresses;

namespace MemberValidator.Engine.Tests.Addresses;

public class AddressListTests
{
    [Theory]
    [InlineData("gmail.con gmial.com gamil.com gmai.com gnail.com gmail.co gmail.cm gmaill.com gmial.con gmai.co gmail.de gmail.co.uk",
        "gmail.com")]
    [InlineData("hotmial.com hotmal.com hotmail.co hotmail.cmo hormail.com", "hotmail.com")]
    [InlineData("hotmial.co.uk hotmail.co.k hotmail.couk", "hotmail.co.uk")]
    [InlineData("hotmial.es", "hotmail.es")]
    [InlineData("yaho.com yahooo.com yhaoo.com yahoo.om", "yahoo.com")]
    [InlineData("outlok.com outloook.com", "outlook.com")]
    [InlineData("iclod.com icoud.com", "icloud.com")]
    [InlineData("aol.con aol.co", "aol.com")]
    [InlineData("mail.con", "mail.com")]
    [InlineData("example.ogr", "example.org")]
    public void Suggest_mistyped_domain_gives_the_whole_address(string domains, string meant) =>
        Assert.All(domains.Split(' '), domain => Assert.Equal($"a.b+c@{meant}", TypoHints.Suggest($"a.b+c@{domain}")));

    [Theory]
    [InlineData(
        "gmail.com ymail.com email.com mail.com mail.ru gmx.at gmx.ch gmx.com hotmail.ca hotmail.co.nz live.ca live.cn live.com.au")]
    [InlineData("yahoo.co.in yahoo.com.br yahoo.ca yahoo.ne.jp outlook.de aol.de aim.com me.com mac.com pm.me protonmail.ch orange.es")]
    [InlineData("yandex.ua yandex.com foxmail.com online.de cox.net att.com web.com qq.com love.com aon.at example.co mail.de email.cz")]
    public void Suggest_real_domain_gives_nothing(string domains) =>
        Assert.All(domains.Split(' '), domain => Assert.Null(TypoHints.Suggest($"ana@{domain}")));

    [Theory]
    [InlineData("mailinator.com", true)]
    [InlineData("a.b.mailinator.com", true)]
    [InlineData("mailinator.com.example.org", false)]
    [InlineData("21cn.com", false)]
    [InlineData("sify.com", false)]
    public void DisposableDomains_match_whole_labels(string domain, bool listed) =>
        Assert.Equal(listed, DisposableDomains.Contains(domain));

    [Fact]
    public void TypoTargets_are_not_disposable() =>
        Assert.All(EmbeddedList.Read("typo-targets"), domain => Assert.False(DisposableDomains.Contains(domain)));
}
