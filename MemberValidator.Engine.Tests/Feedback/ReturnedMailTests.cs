using System.Text;
using MemberValidator.Feedback;

namespace MemberValidator.Engine.Tests.Feedback;

public class ReturnedMailTests
{
    private const string Reference = "mv-1-2-0123456789abcdef0123456789abcdef";

    [Theory]
    [InlineData("\n")]
    [InlineData("")]
    public void A_report_gives_an_event_for_each_recipient_whose_fate_is_known(string between) => Assert.Equal(
        "HardBounce ana@example.org, SoftBounce bo@example.org, Delivered di@example.org",
        Read(Mails.Bounce(string.Join(
            between,
            Mails.Recipient("<Ana@Example.org>"),
            Mails.Recipient("bo@example.org", "5.0.0", "552 Mailbox\n is full"),
            Mails.Recipient("cy@example.org", "4.4.1", "Timed out", "Delayed"),
            Mails.Recipient("di@example.org", "2.0.0", "250 OK", "delivered")))));

    [Fact]
    public void A_forwarded_mail_is_reported_for_the_address_on_the_list() => Assert.Equal(
        "HardBounce ana@example.org",
        Read(Mails.Bounce($"Original-Recipient: rfc822;ana@example.org\n{Mails.Recipient("elsewhere@example.net")}")));

    [Fact]
    public void A_report_with_no_diagnosis_is_explained_by_its_notice() => Assert.Equal(
        "HardBounce ana@example.org",
        Read(Mails.Bounce(
            "Final-Recipient: rfc822;ana@example.org\nAction: failed\nStatus: 5.0.0", notice: "ana@example.org\n No such user")));

    [Theory]
    [InlineData("Feedback-Type: abuse\nOriginal-Rcpt-To: <ana@example.org>", "bo@example.org", "Complaint ana@example.org")]
    [InlineData("Feedback-Type: abuse", "Bo <bo@example.org>", "Complaint bo@example.org")]
    [InlineData("Feedback-Type: opt-out", "bo@example.org", "Unsubscribe bo@example.org")]
    [InlineData("Feedback-Type: abuse", "bo@example.org, cy@example.org", "")]
    [InlineData("Feedback-Type: abuse", "redacted@example.org", "")]
    [InlineData("Feedback-Type: not-spam", "bo@example.org", "")]
    [InlineData("Feedback-Type: auth-failure", "bo@example.org", "")]
    public void An_abuse_report_is_a_complaint_by_the_one_reader_that_it_names(string fields, string to, string expected) =>
        Assert.Equal(expected, Read(Mails.Complaint(fields, to)));

    [Fact]
    public void The_reference_is_found_in_the_returned_original()
    {
        var found = Assert.Single(Events(Mails.Complaint("Feedback-Type: abuse", "Undisclosed recipients:;", Reference)));
        Assert.Equal((null, Reference), (found.Email, found.Reference));
    }

    [Fact]
    public void A_report_is_read_however_large_the_original() => Assert.Equal(
        "HardBounce ana@example.org", Read(Mails.Bounce(Mails.Recipient("ana@example.org")).Replace("This week", new('x', 2_000_000))));

    [Fact]
    public void A_bounce_in_prose_is_read_down_to_the_copy_of_the_original() => Assert.Equal(
        "HardBounce ana@example.org, Blocked bo@example.org",
        Read(Mails.Plain("""
            These addresses failed. For help, write to postmaster@example.net or ask a friend.

            <ana@example.org>:
            Remote host said: 550 No such user

            <bo@example.org>:
            Remote host said: 554 Looks like spam

            --- Below is a copy of the message.

            cy@example.org: user unknown
            """)));

    [Theory]
    [InlineData("ana@example.org", "Out of office", "ana@example.org is away. User unknown until Monday.")]
    [InlineData("postmaster@example.org", "Re: your bounce", "<ana@example.org>: 550 No such user")]
    [InlineData("MAILER-DAEMON@example.org", "Warning", "<ana@example.org>: 450 Full. We will keep trying.")]
    public void A_reply_or_a_warning_is_no_event(string from, string subject, string body) =>
        Assert.Equal("", Read(Mails.Plain(body, from, subject)));

    [Fact]
    public void What_is_no_mail_or_is_nested_without_end_is_no_event()
    {
        Assert.Equal("", Read(""));
        Assert.Equal("", Read("\0\u0001 not a mail"));
        Assert.Equal("", Read(string.Concat(Enumerable.Range(0, 20_000).Select(
            depth => $"Content-Type: multipart/mixed; boundary=b{depth}\n\n--b{depth}\n"))));
    }

    private static List<FeedbackEvent> Events(string mail) => ReturnedMail.Read(Encoding.UTF8.GetBytes(mail.ReplaceLineEndings("\r\n")));

    private static string Read(string mail) => string.Join(", ", Events(mail).Select(each => $"{each.Kind} {each.Email}"));
}
