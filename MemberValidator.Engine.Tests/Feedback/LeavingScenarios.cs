using System.Text;
using MemberValidator.Engine.Tests.Members;
using MemberValidator.Engine.Tests.OptIn;
using MemberValidator.Feedback;
using MemberValidator.Sending;

namespace MemberValidator.Engine.Tests.Feedback;

internal static class LeavingScenarios
{
    public const string Ana = OptInRig.Ana;
    public const string Bo = "bo@example.org";

    public static Task<Recipient> RecipientAsync(this OptInRig rig, string email = Ana, long? clientId = null) => rig.UseAsync(
        async (IRecipients recipients) => await recipients.StreamAsync(clientId ?? rig.ClientId).SingleAsync(each => each.Email == email));

    public static Task<ApiReply> ReportAsync(this OptInRig rig, params object[] events) =>
        rig.Host.Administrator.PostAsync("feedback", new { events });

    public static Task<ApiReply> ReturnAsync(this OptInRig rig, string mail, string query = "") =>
        rig.Host.Administrator.PostAsync($"feedback/mail{query}", new StringContent(mail, Encoding.UTF8, "message/rfc822"));

    /// <summary>As a mailbox provider does it.</summary>
    public static Task<ApiReply> ClickAsync(this OptInRig rig, string url) =>
        rig.Host.Anonymous.PostAsync(url, new FormUrlEncodedContent([new("List-Unsubscribe", "One-Click")]));

    /// <summary>What the charts count, such as "Bounced 2, Complained 1".</summary>
    public static async Task<string> CountsAsync(this OptInRig rig, long? clientId = null)
    {
        await using var scope = rig.Host.Scope();
        var counts = await scope.Db.CountDeparturesAsync(DateTime.UtcNow.AddDays(-90), clientId, default);
        return string.Join(
            ", ", counts.GroupBy(count => count.Reason, (reason, same) => $"{reason} {same.Sum(each => each.Total)}").Order());
    }

    public static Task DeleteMemberAsync(this OptInRig rig, long id) => rig.Host.SaveAsync(db => db.Remove(db.Find<Member>(id)));
}
