namespace MemberValidator.Imports.Consent;

/// <summary>
/// Words that suggest what a heading, or the name of a file or sheet, is about. They only decide whether the client is asked a question.
/// No single word in a heading is enough to unsubscribe anyone.
/// </summary>
internal static class Topics
{
    /// <summary>Email itself. Beside these, a word about text messages or photographs does not make a heading harmless.</summary>
    public static readonly Vocabulary Mail = new("""
        *mail* *newsletter* news enews *letter *brief *brev* bulletin* boletin* boletim infolettre courriel* correo* updates *uutiskirje*
        """);

    /// <summary>Whatever stands under these bears on permission.</summary>
    public static readonly Vocabulary Permission = new("""
        *newsletter* news_letter enews e_news *subscri* *consent* permission* opt_in* optin* opted* opt_out* optout* marketing mailing
        mailings *mailinglist* mail_list email_list distribution_list emailable mailable marketable contactable gdpr casl ok_to okay_to
        keep_in_touch stay_in_touch keep_me keep_you keep_us hear_from contact_me contact_you be_contacted email_me email_you send_me
        send_you sign_me add_me add_you write_to in_the_loop promotional promotions mailshot* eblast* e_blast* communication_pref*
        contact_pref* email_pref* *einwillig* *einverst* *zustimm* *werbung* *werbe* *rundbrief* *rundmail* *infobrief* *verteiler*
        *abonn* dsgvo *erlaubnis* kontaktier* infolettre* lettre_dinfo* lettre_d_info* diffusion rgpd autoris* recevoir prospection
        boletin* *suscri* recibir permiso autoriz* publicidad comunicaciones lopd novedades consenso iscri* ricevere boletim receber
        novidades *nieuwsbrie* *toestemming* ontvangen avg *nyhetsbrev* *nyhedsbrev* *samtyck* *samtykke* prenumer* *utskick* *uutiskirje*
        *suostum* *markkinointi* *lupa *postituslist* zgod* biuletyn* *subskry* rodo souhlas* suhlas* odber* zpravodaj* novink* *hirlevel*
        hozzajarul* feliratkoz* consimt* abonat* buletin* bulten* izin* izni* onay* abone* kvkk *рассыл* *розсил* соглас* згод* *подпис*
        *підпис* бюлетин* съглас* абонам* ενημερωτικ* συγκαταθεσ* συναινεσ* *uudiskir* nousolek* naujienlaisk* sutik* piekris* privol*
        suglas* saglas* bilten* novic* *frettabref* butlleti *langgan* persetujuan nawala bản_tin đồng_ý nhận_tin *订阅* *訂閱* *同意* *通讯*
        *电子报* *電子報* *营销* *接收* *配信* *メルマガ* *購読* *受信* *ニュースレター* *メールマガジン* *수신* *구독* *동의* *뉴스레터* *النشرة* *اشتراك* *موافق* *خبرنامه*
        *ניוזלטר* *דיוור* *הסכמ* *ยินยอม* *ข่าวสาร* *सहमति* *न्यूज़लेटर* cylchlythyr
        """);

    /// <summary>These bear on permission if what stands under them is a yes, a no or a status.</summary>
    public static readonly Vocabulary Contact = new("""
        *mail* contact* news update* offer* list lists communic* comms inform* notif* announce* bulletin* digest campaign* promo* messag*
        receiv* send join sign_up signup signed_up agree* accept* allow* approv* confirm* verif* valid privacy data_protection active
        enabled include* interested follow_up touch outreach solicit* appeal* fundrais* magazine me we us our keep reach* deliverab*
        preference* current hear future upcoming remind* alert* invitations stay blog tell told know_about circular* correspond*
        *rundschreiben* opt up_to_date *kontakt* *datenschutz* aktiv *bestatig* angemeldet *neuigkeit* *angebot* erhalten *zusend* info
        infos uns wir mochte* actif inscri* actualit* offres accord nous souhait* courriel* activo acept* correo* noticias ofertas desea*
        quier* comunica* attivo accett* contatt* aggiorna* offerte desider* vuoi ativo aceit* contat* desej* actief akkoord aangemeld
        ingeschreven nieuws hoogte wil frequency cadence often
        """);

    /// <summary>A question that starts like this asks for a fact, and not for a wish.</summary>
    public static readonly Vocabulary Facts = new("""
        have_you did_you were_you is_this is_it are_you_a are_you_an are_you_over are_you_under do_you_have do_you_need do_you_require
        do_you_own do_you_live will_you_be i_am_a i_am_an i_am_over i_have bringing need needs member first_time
        """);

    /// <summary>Words for having left, in every sense that may stop mail.</summary>
    public static readonly Vocabulary Leaving = new("""
        *unsub* un_sub* *optout* opt_out* opt_outs opted_out *optedout* *bounce* complain* spam *suppress* *blacklist* *blocklist*
        black_list* block_list* denylist* blocked cleaned dnc dne dnm do_not_contact do_not_email do_not_e_mail do_not_mail do_not_send
        do_not_use dont_contact dont_email dont_mail dont_send donot* no_email* no_e_mail* no_mail* no_contact no_newsletter* no_marketing
        remov* delet* exclu* inactive deactivat* disabled archived deceased dead died leaver* left former lapsed resigned cancel* withdr*
        revok* undeliver* invalid stop stopped gone_away churn* death on_hold *abgemeld* *abmeld* *abbestell* *austrag* ausgetragen*
        *widerruf* *widerspr* *sperr* verstorben* ausgetreten* austritt* gekundigt* *kundigung* ehemalig* inaktiv* keine_werbung
        keine_mail* kein_newsletter unzustellbar* *desabonn* *desinscri* ne_pas_contacter opposition decede* radie* inactif* npai baja
        bajas desuscri* no_contactar no_enviar fallecid* inactiv* rebot* *disiscri* cancellat* non_contattare decedut* descadastr*
        *afgemeld* *afmeld* uitgeschreven uitschrij* opgezegd overleden niet_mailen avregistr* avprenum* avanmal* avmeld* frameld*
        avslutad* peru* poistu* *kielto* wypis* rezygn* odhlas* *leiratkoz* dezabon* iptal* ayril* abonelikten *отпис* *відпис* *отказ*
        διαγραφ* απεγγραφ* odjav* loobu* atsisak* atteik* berhenti hủy *退订* *退訂* *取消* *停止* *解除* *退会* *拒否* *拒收* *거부* *해지* *إلغاء* *הסרה*
        *הוסר* *ยกเลิก*
        """);

    /// <summary>People who do not read yet, or no longer. Only in the name of a list do these mean something.</summary>
    public static readonly Vocabulary NonReaders = new("""
        pending unconfirmed unverified unactivated awaiting transactional unbestatigt* ex exmember* past_member* past_subscriber* expired
        banned blocks rejects rejections dropped
        """);

    /// <summary>A yes under a heading with one of these, or with a word for leaving, may mean no.</summary>
    public static readonly Vocabulary Negation = new("""
        no not non dont doesnt didnt never without out off decline* refus* object* reject* leave quit end pause* mute* block* prevent*
        avoid cease rather opposed restrict* suspend* hold only fewer less nonsub* nicht kein* nie ohne ablehn* verzicht* untersag*
        verbot* ne pas aucun* sans jamais oppos* sin nunca rechaz* opongo dejar senza nega* rifiut* nao sem recus* niet geen zonder
        bezwaar inte ikke ej ingen inga ei en ala brak bez sprzeciw* nechci nesouhlas* nem nu fara istem* ret red не нет без ні δεν μη οχι
        tidak không *不* *无* *無* *未* *勿* *ない* *ません* *안_함* *않* *미수신* لا عدم לא *ไม่* नहीं
        """);

    /// <summary>"You can unsubscribe at any time", which is a promise and negates nothing.</summary>
    public static readonly Vocabulary Promise = new("""
        any_time anytime whenever you_can i_can you_may jederzeit tout_moment cualquier_momento cuando_quier* qualsiasi_momento
        qualquer_momento altijd elk_moment
        """);

    /// <summary>Other ways to reach someone. An opt-out from those says nothing about email.</summary>
    public static readonly Vocabulary OtherChannels = new("""
        sms mms text texts texting whatsapp whats_app *phone* call calls calling fax push mobile postal by_post per_post paper print
        telefon* telefono anruf*
        """);

    /// <summary>Other things that people agree to, or that have a status.</summary>
    public static readonly Vocabulary OtherSubjects = new("""
        photo* *foto* picture* image* imagen video* film* record* media cookie* track* terms conditions rules waiver liability medical
        parental guardian aid trip share sharing directory publish* vip paid pay* order* financial fulfil* ship* deliver delivery invoice*
        billing tax ticket* attend* rsvp marital employ* stripe premium plan tier price fee* did_you_hear heard find_us find_out visited
        volunteer* donor donation* vegetarian vegan diet* parking gender sex age city country town agb cgv cgu bezahlt *zahlung* bestell*
        paye paiement commande pagado pago pedido pagato pagamento betaald betal* maks* oplac* zaplac* fizet* odendi odeme *оплач* *оплат*
        *πληρ* *付款* *支付* *支払* *결제* sukupuoli kon plec pohlavi cinsiyet пол *性别* *性別* 성별 kaupunki stad miasto mesto varos sehir город *城市*
        maa land kraj ulke страна *zdjec* *kuvaus* *фото* *照片* *写真* *사진* vegetari* vegan* mitglied membre socio lid *teiln* anwesend
        present presente aanwezig asist* particip* benevole ehrenamt* voluntari* vrijwillig* *spende* *beitrag* cotisation cuota
        contributie *essen repas shirt dinner lunch meal* guest* allerg* accommodation cancellation_policy lead privat prive student*
        etudiant estudiante anrede geschlecht 会社名 公司名称 公司名稱 회사명
        """);

    /// <summary>In a short heading: how many, where from or which one, and never whether.</summary>
    public static readonly Vocabulary Details = new("""
        opens open opened clicks click clicked sent received delivered dropped rate score rating source ip id url link token hash key
        title subject campaign owner soft previous street zip city province country postcode language manager emergency primary_contact
        waiting_list buyer
        """);

    /// <summary>In a short heading: what kind. That is mostly harmless, unless the kind is "none".</summary>
    public static readonly Vocabulary Kinds = new("""
        type level frequency method format channel address name label domain client provider version last code state number count total
        """);

    /// <summary>In a short heading: when.</summary>
    public static readonly Vocabulary Times = new("date time timestamp at on since datum am seit fecha data le");

    public static readonly Vocabulary Confirming = new("confirm* *bestatig* doi");

    public static readonly Vocabulary Status = new("""
        *status* statut statuut stav tila allapot stare durum* статус* κατασταση *状态* *狀態* *ステータス* 상태
        """);

    /// <summary>Everyday headings in German, French, Spanish, Italian, Portuguese and Dutch.</summary>
    public static readonly Vocabulary WesternLanguages = new("""
        vorname nachname *adresse prenom nom nombre apellido* cognome nome sobrenome voornaam achternaam naam *adres correo courriel
        indirizzo
        """);

    /// <summary>Everyday headings in languages of which these lists know little.</summary>
    public static readonly Vocabulary LesserKnownLanguages = new("""
        e_post* epost* mejl* sahkoposti* adres_e_mail emailova e_mailova cim el_pastas e_pasts netfang e_bost ebost surel alamat barua
        fornamn efternamn namn fornavn etternavn efternavn navn etunimi sukunimi nimi imie nazwisko jmeno prijmeni meno priezvisko nev
        keresztnev vezeteknev nume prenume soyad* isim ime prezime priimek vardas vards eesnimi nafn nama jina enw izena pangalan emri ainm
        """);
}
