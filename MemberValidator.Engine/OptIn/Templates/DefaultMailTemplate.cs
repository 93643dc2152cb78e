using System.Net;
using MemberValidator.Members;
using MemberValidator.Validation;

namespace MemberValidator.OptIn;

/// <summary>Both channels' mail, from the <c>mail.*</c> texts. A signup's holds nothing that the visitor typed.</summary>
[Singleton]
internal sealed class DefaultMailTemplate(IEngineText text)
{
    public MailContent Render(OptInMail mail)
    {
        var (body, action, small) = (Say("body"), Say("action"), $"{Lifetime(mail.Lifetime)} {Say("ignore")}");
        return new MailContent(
            Say("subject"),
            $"{body}\n\n{action}:\n\n{mail.Link}\n\n{small}\n",
            $"""
            <!DOCTYPE html>
            <html lang="{Encode(text["mail.language"])}">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Encode(Say("subject"))}</title>
            </head>
            <body style="margin:0;padding:24px 12px;background:#f3f4f6;color:#1f2937;font:16px/1.5 system-ui,Arial,sans-serif">
            <div style="max-width:480px;margin:0 auto;padding:32px 24px;background:#ffffff;border-radius:12px">
            <h1 style="margin:0 0 12px;font-size:22px">{Encode(Say("heading"))}</h1>
            <p style="margin:0 0 24px">{Encode(body)}</p>
            <p style="margin:0 0 24px"><a href="{Encode(mail.Link)}"
            style="display:inline-block;padding:12px 20px;background:#1d4ed8;color:#ffffff;border-radius:8px;text-decoration:none"
            ><b>{Encode(action)}</b></a></p>
            <p style="margin:0;font-size:14px;color:#4b5563">{Encode(small)}</p>
            </div>
            </body>
            </html>

            """);

        string Say(string part) => text.Format(
            $"mail.{mail.Channel.Name()}.{part}",
            ("client", MailNames.Client(mail.Client.Name)),
            ("referrer", mail.ReferrerName ?? text["mail.referral.someone"]));
    }

    private static string Encode(string words) => WebUtility.HtmlEncode(words);

    private string Lifetime(TimeSpan lifetime) => lifetime switch
    {
        { Days: > 0 } => text.Format("mail.lasts_days", ("count", lifetime.Days)),
        { Hours: > 0 } => text.Format("mail.lasts_hours", ("count", lifetime.Hours)),
        _ => text["mail.lasts_briefly"],
    };
}
