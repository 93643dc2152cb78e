using System.Net;
using MemberValidator;
using MemberValidator.OptIn;

namespace OverridesSample.Overrides;

/// <summary>Replaces the mail that confirms a signup. Invitations keep the engine's.</summary>
public sealed class SignupMail : IEngineOverride
{
    public void Apply(MemberValidatorBuilder engine) => engine.UseMailTemplate(MemberChannel.Signup, Render);

    private static MailContent Render(OptInMail mail)
    {
        var question = $"Hello {mail.FirstName ?? "there"}, shall we send you {mail.Client.Name} every Friday?";
        return new MailContent(
            Subject: $"The Gazette: one click to get {mail.Client.Name}",
            Text: $"{question}\n\n{mail.Link}\n",
            Html: $"""<p>{WebUtility.HtmlEncode(question)}</p><p><a href="{WebUtility.HtmlEncode(mail.Link)}">Yes, please</a></p>""");
    }
}
