using MemberValidator.Models;
using MemberValidator.Storage;

namespace MemberValidator.OptIn;

/// <summary>Runs the channel's template, the host's if it has one.</summary>
[Scoped]
internal sealed class MailWriter(IServiceProvider services, DefaultMailTemplate standard)
{
    public async Task<MailContent> WriteAsync(OptInMail mail, CancellationToken cancellationToken)
    {
        var content = services.GetKeyedService<IMailTemplate>(mail.Channel) is { } template
            ? await template.RenderAsync(mail, cancellationToken)
            : standard.Render(mail);
        return content with { Subject = OneLine.Of(content.Subject, Lengths.Sentence) };
    }
}
