using MemberValidator.Feedback;
using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Feedback;

public class BounceClassifierTests
{
    [Theory]
    [InlineData("5.1.1", null)]
    [InlineData("5.1.2", "")]
    [InlineData("5.1.10", "550 5.1.10 RESOLVER.ADR.RecipientNotFound")]
    [InlineData("550", "No such user here")]
    [InlineData("5.0.0", "smtp; 550 5.1.1 Nobody home")]
    [InlineData("5.2.1", "550 5.2.1 <ana@example.org>... User unknown")]
    [InlineData("5.7.1", "550 5.7.1 No such user!")]
    [InlineData("5.4.4", "Host or domain name not found")]
    [InlineData("5.4.1", "550 5.4.1 Recipient address rejected: Access denied")]
    [InlineData(null, "550 5.1.1 <ana@example.org>: Recipient address rejected: User unknown in relay recipient table")]
    [InlineData(null, "550-5.1.1 The mailbox does\r\n550 5.1.1 not exist")]
    [InlineData(null, "550 <spam.lover@blocked.example>: unknown user, says mx.spam.example [4.2.2.1], see https://example.org/dmarc")]
    public void A_mailbox_or_domain_that_does_not_exist_is_a_hard_bounce(string? status, string? text) =>
        Assert.Equal(FeedbackKind.HardBounce, BounceClassifier.Classify(status, text));

    [Theory]
    [InlineData(null, null)]
    [InlineData("5.2.2", null)]
    [InlineData("5.1.1", "552 5.2.2 No room")]
    [InlineData("5.0.0", "550 The user is over quota")]
    [InlineData("5.2.1", "550 This account is disabled")]
    [InlineData("4.1.1", "450 4.1.1 User unknown")]
    [InlineData("450", "No such user")]
    [InlineData(null, "host mx.example.org said: 450 No such user")]
    [InlineData("5.4.4", "Host not found, try again")]
    [InlineData("4.4.1", "connect to mx.example.org: Connection refused")]
    [InlineData("5.0.0", "5.1.0 - Unknown address error")]
    [InlineData("5.4.6", "Routing loop")]
    public void A_failure_that_may_pass_or_is_not_understood_is_a_soft_bounce(string? status, string? text) =>
        Assert.Equal(FeedbackKind.SoftBounce, BounceClassifier.Classify(status, text));

    [Theory]
    [InlineData("5.7.26", null)]
    [InlineData("4.7.0", "421 Come back tomorrow")]
    [InlineData("5.1.8", "553 Domain does not exist")]
    [InlineData("5.1.1", "550 5.1.1 <news@example.org>: Sender address rejected: User unknown")]
    [InlineData("5.1.1", "550 Your server is on a blocklist")]
    [InlineData("5.0.0", "550 No such user (in reply to MAIL FROM command)")]
    [InlineData("5.0.0", "550 Requested action not taken: mailbox unavailable. Refused by local policy")]
    [InlineData("5.2.1", "550 The user is receiving mail at a rate that prevents delivery")]
    [InlineData("5.3.4", "552 No")]
    [InlineData("5.4.1", "550 Relay access denied")]
    [InlineData("554", "Rejected")]
    public void A_refusal_of_the_sender_or_the_message_is_a_block(string? status, string? text) =>
        Assert.Equal(FeedbackKind.Blocked, BounceClassifier.Classify(status, text));

    [Theory]
    [InlineData("5.0.0", "5.1.0 - Error 550-'5.2.2 Full'", "5.2.2")]
    [InlineData("5.4.4 (no route)", "from 4.4.4.4", "5.4.4")]
    [InlineData("5.0.0", "No", "5.0.0")]
    [InlineData("550", "No", null)]
    public void The_status_is_the_one_that_says_most(string status, string text, string? expected) =>
        Assert.Equal(expected, BounceClassifier.StatusOf(status, text));
}
