import type { Wording } from './wording.js';

export const polish: Wording = {
  offline:
    '(oferta|ogloszenie|rekrutacja)( \\w+){0,4} (nie jest juz (dostepn|aktualn|aktywn)[ae]|(jest )?(juz )?nieaktualn[ae]|wygasl[ao]|zostal[ao] zakonczon[ae])',
  refused: 'nie (zostal[ao] (wyslan|zapisan)[ae]|udalo sie (wyslac|zapisac|przeslac))|juz aplikowal[ae]s',
  invalid: 'nie(prawidlow|poprawn)\\w+|(jest|pole) wymagane',
  broke: 'blad|cos poszlo nie tak|sprobuj ponownie',
  supposes: 'jesli|jezeli|gdy|kiedy|dopoki|zostanie',
  asksToLogIn: 'zaloguj sie aby',

  common: 'do|i|nie|o|oraz|przez|ze|prosimy|od|twoj[ae]|dziekujemy|zostal[ao]|sie|na|za|w|z|jest',
  application:
    'zyciorysu|formularza? rekrutacyjn\\w+|oferty w naborze|podani[ae]|podanie|(pana|pani) oferta|formularz aplikacyjny|aplikacj[aei]|zgloszeni[ea]|kandydatur[aey]|cv|dokument(y|ow)|zyciorys',
  arrived:
    'doreczon[aeoy]|dostal[ao]?|zarejestrowalismy|odebralismy|sa u pracodawcy|zgloszon[aeoy]|potwierdzamy wplyw|nadeslan[aeoy]|zlozyl[ae]s|doszl[aoy]|wyslalismy|przekazalismy|otrzyman[aeoy]|w naszym systemie|w naszej bazie|polecial[aoy]|wyslal[ae]s|zapisan[aey]|wyladowal[aoy]|jest juz u|(wyslan|przeslan|przyjet|zlozon|zarejestrowan|przekazan|dostarczon|odebran)[aeoy]|przyjeto|otrzymalismy|dostalismy|przyjelismy|otrzymal[ao]?|dotarl[aoy]|trafil[aoy]|wplynel[aoy]|potwierdzamy (otrzymanie|przyjecie|wplyniecie|odbior)|mamy (juz )?twoj[ae]|juz u nas|w drodze|poszl[ao]',
  thanks: [
    '(dziekujemy|dzieki) ze( \\w+){0,2} aplikujesz|(dziekujemy|dzieki) za( \\w+){1,5} (cv|formularza rekrutacyjnego)|dziekujemy( \\w+){1,6} (przeslanie|zlozenie|wyslanie) (aplikacji|zgloszenia|cv)|(dziekujemy|dzieki)( \\w+){0,3} za( \\w+){0,4}? (aplikacj[ei]|(za)?aplikowanie|zgloszeni[ea]|kandydatur[ey]|cv|dokumentow)',
    '(za)?aplikowal[ae]s|zaaplikowano',
  ],
  hedges:
    'gdyby|prawie|newsletter\\w*|alert\\w*|powiadomien|po (otrzymaniu|wyslaniu)|jesli|jezeli|gdy|kiedy|dopoki|czy|aby|zeby|zanim|dopiero|zostanie|bedzie|byc|zostac|musi|wczesniej\\w*|poprzedni\\w*|wszystkim',
  denies: 'nie|zadn\\w+|zaden|nigdy|nic|ani|bez|brak\\w*|niemozliw\\w+',
  warns: [
    'tylko|jedynie|wylacznie|czesc(iow\\w+)|jeszcze|ponown\\w+|czeka|oczekuj\\w+|kolejce',
    'musi\\w*|trzeba|potrzeb\\w+|wymaga\\w*|konieczn\\w+|zamkniet\\w+|zakonczon\\w+\\b(?! (sukcesem|pomyslnie|powodzeniem))|zakonczyl\\w+|minal|uplynal|obsadzon\\w+|wstrzyman\\w+|zawieszon\\w+|limit\\w*|problem\\w*|awari\\w+|niedostepn\\w+|nieaktualn\\w+|przerwa|zaloguj|kont[oa]|oplat\\w+|kliknij|poczta|(e )?mailem',
  ],
  contradicts:
    'aby trafil\\w+|wylacznie (przez|poczta|mailem)|z powodu braku|przerwan\\w+|niestety|przykro|przepraszamy|ups|jednak|ale|lecz|zamiast|czesciow\\w+|(?<!nie )(musi\\w*|nalezy|trzeba)|jeszcze nie|dopiero|brakuje|niekompletn\\w+|pust[aey]|utracon\\w+|usuniet\\w+|wygas\\w+|po terminie|przekr\\w+|zbyt|za duz\\w+|spam|podejrzan\\w+|symul\\w+|demo|uszkodzon\\w+|nieczyteln\\w+|subskryp\\w+',
  handled:
    'przetw\\w+|zapis\\w+|zarejestr\\w+|rozpat\\w+|uwzgl\\w+|uwage|przekaz\\w+|przyj\\w+|wazn\\w+|kompletn\\w+|otworz\\w+|odczyt\\w+|zalacz\\w+|dotar\\w+|trafi\\w*|otrzyma\\w+|wysla\\w+|przesla\\w+|dane|danych|prawdziw\\w+|udalo',
  nextSteps:
    'rekrut\\w+|tygodni\\w*|dni|proces\\w*|profil\\w*|ofert\\w*|pytan\\w*|wyniki|cierpliwosc|zapozna\\w+|\\w*analiz\\w+|przejrz\\w+|ocen\\w+|\\w*czyta\\w*|rozpat\\w+|\\w*kontakt\\w*|\\w*dzwon\\w+|odezw\\w+|odpowi\\w+|\\w*inform\\w+|znac|wrocimy|krok\\w+|etap\\w*|rozmow\\w*|potwierdzenie|kopi\\w+|numer|status\\w*|powodzenia|kciuki|pozdr\\w+|zainteresowani\\w+|zaufanie|cieszymy|tymczasem|miedzyczasie|poznaj|sledz|obserwuj|prywatnosci|dzieku\\w+|dzieki|wkrotce|niebawem|wroc|zespol',
  smallPrint: [
    'po zakonczeniu|pytania lub|zachowamy|nie wysylac|oryginal\\w+|mozesz( \\w+)? wycofac|oszust\\w+|nie odsylamy|ghost\\w+|bez problemow|nie jest konieczne|^(jesli|jezeli|w razie|w przypadku|gdyby\\w*)|nie wahaj|(folder\\w*|zakladk\\w+|sprawdz) spam|wybran\\w+|(odpowi\\w+)( \\w+){0,4} (wszystki\\w+|kazd\\w+|indywidualnie)|(wszystki\\w+|kazd\\w+)( \\w+){0,3} odpowi\\w+|nie (musisz|trzeba|ma potrzeby)|nic wiecej|brak (odpowiedzi|kontaktu)|doczekac',
    'edyt\\w+|edycj\\w+|zmieni\\w+|nigdy nie (prosi|pobiera)\\w*|opcjonaln\\w+|(przechow|usun)\\w+( \\w+){0,8} (miesi\\w+|rok\\w*|lat\\w*)|urlop\\w*|(potwierdzenie|kopie|skontaktuj\\w+)( \\w+){0,6} (e )?mailem|jeszcze raz dziek\\w+|zamknac (to|te)',
  ],
  unfinished: [
    '(potwierdz|zweryfikuj|aktywuj|potwierdzic|potwierdzeniu|potwierdzisz) (swoj |swoja |swoje )?(adres\\w*|e ?mail|aplikacje|zgloszenie|konto|tozsamosc)|(link|kod)\\w* (potwierdzaj|weryfikac|aktywac)\\w+|(w|kliknij) link|prawie gotowe|juz prawie|ostatni krok|jeszcze (tylko )?jeden|aby (dokonczyc|zakonczyc|ukonczyc)|krok (?<step>\\d+) z (?!\\k<step>)\\d+',
    'robocz\\w+|szkic|nie (zamykaj|odswiezaj)|captcha|robotem',
  ],
  voided: [
    '^podglad|nie (jest |zostal\\w* )?opublikowan\\w+|za pozno|(tryb\\w*|stron\\w+|srodowisk\\w+|wersj\\w+|formularz) (testow\\w+|demo\\w*|podgladu)|to( tylko| jedynie)? (test|demo|podglad|przyklad|symulacja)|sesja|prace (techniczne|serwisowe|konserwacyjne)',
    '(odrzucon|zignorowan|pominiet|zablokowan|wycofan|anulowan|zwrocon|odeslan)[aeoy]|kwarantann\\w+|duplikat|(jako|za) spam',
  ],
  reviews:
    '(sprawdz|zweryfikuj|przejrzyj) (swoje |swoja |wprowadzone |podane )?(dane|odpowiedzi|aplikacje|zgloszenie)|(kliknij|nacisnij) (potwierdz|wyslij|zatwierdz)|gotow[ae] do',
  declares: 'klikajac|potwierdzajac|wysylajac|oswiadcz\\w+|zgod[ae]|akceptuj\\w+',
  confirmButton: '(potwierdz|potwierdzam|zatwierdz|wyslij)( i wyslij)?( (aplikacje|zgloszenie))?',
};
