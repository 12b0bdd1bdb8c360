import type { Wording } from './wording.js';

export const polish: Wording = {
  offline:
    '(oferta|ogloszenie|rekrutacja)( \\w+){0,4} (nie jest juz (dostepn|aktualn|aktywn)[ae]|(jest )?(juz )?nieaktualn[ae]|wygasl[ao]|zostal[ao] zakonczon[ae])',
  confirmed: [
    'dziekujemy( \\w+){0,2} za (twoj[ae] |przeslanie |zlozenie |wyslanie )?(aplikacj[ei]|aplikowanie|zgloszeni[ea])',
    '(aplikacja|zgloszenie)( \\w+){0,3} (wyslan|przeslan|przyjet|zlozon)[ae]|otrzymalismy (twoj[ae] )?(aplikacje|zgloszenie)',
  ],
  thanked: 'dziekujemy',
  thanksPath: 'dziekujemy',
  refused: 'nie (zostal[ao] (wyslan|zapisan)[ae]|udalo sie (wyslac|zapisac|przeslac))|juz aplikowal[ae]s',
  invalid: 'nie(prawidlow|poprawn)\\w+|(jest|pole) wymagane',
  broke: 'blad|cos poszlo nie tak|sprobuj ponownie',
  unfinished: 'potwierdz (swoj |swoja )?(adres|e ?mail|aplikacje)',
  asksToLogIn: 'zaloguj sie aby',
  supposes: 'jesli|jezeli|gdy|kiedy|dopoki|zostanie',
  denies: 'nie',
};
